import { readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';

const mediaTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  '.ttf': 'font/ttf',
};

/** Monaco needs inline styles and `data:` images. Nothing may be loaded from, or sent to, anywhere else. */
function contentSecurityPolicy(connect: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "font-src 'self' data:",
    "img-src 'self' data:",
    "worker-src 'self'",
    `connect-src ${connect}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** A file of the built renderer, with its headers. Undefined for anything that is not one. */
export async function rendererFile(
  dist: string,
  pathname: string,
  connect = "'none'",
): Promise<{ body: Buffer; headers: Record<string, string> } | undefined> {
  const folder = join(dist, 'renderer');
  const path = join(folder, pathname === '/' ? 'index.html' : pathname);
  const mediaType = mediaTypes[extname(path)];
  // The caller answers 404.
  const body = mediaType && path.startsWith(folder + sep) ? await readFile(path).catch(() => undefined) : undefined;
  if (!body || !mediaType) return undefined;
  return {
    body,
    headers: {
      'Content-Type': mediaType,
      'Content-Security-Policy': contentSecurityPolicy(connect),
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'no-referrer',
    },
  };
}
