import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  root: fileURLToPath(new URL('renderer', import.meta.url)),
  cacheDir: '../.cache/vite',
  plugins: [react()],
  logLevel: 'warn',
  // Chromium 114 is inside the oldest Electron that the tests run on.
  build: {
    // The log turns the frames of a stack into lines of the source with these.
    sourcemap: 'hidden',
    rolldownOptions: {
      output: {
        sourcemapExcludeSources: true,
        // One character outside ASCII doubles the size of a script in memory, and slows its decoding and parsing.
        minify: { compress: true, mangle: true, codegen: { removeWhitespace: true, asciiOnly: true } },
      },
    },
    outDir: '../dist/renderer',
    emptyOutDir: true,
    target: 'chrome114',
    chunkSizeWarningLimit: 5000,
    reportCompressedSize: false,
  },
});
