import { protocol } from 'electron';
import { parseUrl } from '#shared/http';
import { rendererFile } from '../static-files';

/** A scheme of our own, because `file:` can carry no content security policy and cannot start Monaco's worker. */
const scheme = 'lather';

/** `npm run dev` serves the renderer itself, so that it can reload. */
export const pageAddress = (process.defaultApp && process.env.LATHER_DEV_SERVER) || `${scheme}://app/`;

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme, privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true } },
  ]);
}

export function serveScheme(dist: string): void {
  protocol.handle(scheme, async ({ url }) => {
    const file = await rendererFile(dist, new URL(url).pathname);
    return file
      ? new Response(new Uint8Array(file.body), { headers: file.headers })
      : new Response(null, { status: 404 });
  });
}

/** Compares the protocol and the host, because Node gives a custom scheme no origin. */
export function isOurPage(address: string | undefined): boolean {
  const url = parseUrl(address ?? '');
  const page = new URL(pageAddress);
  return url?.protocol === page.protocol && url.host === page.host;
}
