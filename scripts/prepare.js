// npm runs this before it packs, and when it installs Lather from a git address, where there is no dist yet.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { node, root } from './shell.js';

// It runs after `npm ci` too, where whatever comes next builds for itself.
if (
  process.env.npm_command !== 'ci' &&
  (process.env.npm_command === 'pack' || existsSync(join(root, 'node_modules', 'esbuild')))
)
  process.exit(node(['scripts/build.js']));
