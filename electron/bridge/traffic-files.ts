import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { explainFileError } from '../base/read-file';
import type { HttpExchange } from '../transport/options';
import { targetOf } from '../transport/request';
import { writeAtomically } from '../base/atomic-write';
import { endToEnd, withLength } from './headers';
import type { RelayedCall } from './relayed-call';

type Message = Pick<HttpExchange['request'], 'headers' | 'body'>;

/** A saved HTTP message, with its body as plain bytes and headers that say so. */
function httpFile(startLine: string, { headers, body }: Message): Buffer[] {
  const plain = withLength(
    endToEnd(headers).filter(([name]) => !/^content-encoding$/i.test(name)),
    body,
  );
  return [Buffer.from([startLine, ...plain.map((header) => header.join(': ')), '', ''].join('\r\n'), 'latin1'), body];
}

function filesOf({ request, response }: HttpExchange): { request: Buffer[]; response?: Buffer[] } {
  return {
    request: httpFile(`${request.method} ${targetOf({ ...request, forwarded: false })} HTTP/1.1`, request),
    response: response && httpFile(`HTTP/1.1 ${response.status} ${response.statusText}`, response),
  };
}

/**
 * Returns a function that saves a relayed call in `folder`. Numbering continues after the existing files, so that none
 * is overwritten.
 */
export async function trafficFiles(folder: string): Promise<(relayedCall: RelayedCall) => Promise<void>> {
  const names = await mkdir(folder, { recursive: true })
    .then(() => readdir(folder))
    .catch((error: unknown) => Promise.reject(explainFileError(error, 'written', folder)));
  const last = names.reduce((most, name) => Math.max(most, Number(/^(\d{1,9})-.*\.http$/.exec(name)?.[1] ?? 0)), 0);
  return async ({ number, name, came, repaired, repairs }) => {
    const label = (name ?? came.request.method).replace(/[^\p{L}\p{N}_-]+/gu, '-').slice(0, 60);
    const stem = join(folder, `${String(last + number).padStart(4, '0')}-${label}`);
    const before = filesOf(came);
    const after = repaired && filesOf(repaired);
    for (const side of ['request', 'response'] as const) {
      const original = before[side];
      const wasRepaired = repairs.some((repair) => repair.side === side);
      const changed = wasRepaired ? after?.[side] : undefined;
      if (original) await writeAtomically(`${stem}.${side}.http`, original, 0o600);
      if (changed) await writeAtomically(`${stem}.${side}.repaired.http`, changed, 0o600);
    }
  };
}
