import * as z from 'zod';
import { isRecord } from '#shared/collections';
import type { exportMethods, importMethods, Skipped, WantedRoot } from '#shared/contract/imports';
import type { Handlers, InputOf } from '#shared/contract/method';
import { fromErrorData, messageOf } from '#shared/errors';
import { withSkipped } from '#shared/import-report';
import type { Written } from '../importers/write-import';
import type { Session } from './session';

const writtenSchema = z.custom<Written | { question: WantedRoot }>(isRecord).optional();

/** A worker does the import. It passes through here so that its secrets reach their store, and never the page. */
export const importHandlers: Handlers<typeof importMethods, Session> = {
  'import.run': async (input, session) => {
    const { secrets } = session;
    const result = await session.callWorker('editing', 'import.write', input);
    if (result.error) throw fromErrorData(result.error);
    const written = writtenSchema.parse(result.value);
    if (!written || 'question' in written) return written;
    const inMemory =
      'There is no keychain, so it is kept only until Lather closes. Under Variables you can have secrets kept in a file.';
    const skipped: Skipped[] = [];
    for (const { owner, name, value } of written.secrets) {
      const failure = await secrets.set(owner, name, value).catch(messageOf);
      if (failure) skipped.push({ what: `The secret ${name}`, why: `It is kept only until Lather closes. ${failure}` });
      else if (secrets.storage === 'memory') skipped.push({ what: `The secret ${name}`, why: inMemory });
    }
    return withSkipped(written.report, skipped);
  },
};

export type TransferHandlers<Context> = Handlers<typeof exportMethods, Context> & {
  'import.write': (
    input: InputOf<(typeof importMethods)['import.run']>,
    context: Context,
  ) => Promise<Written | { question: WantedRoot } | undefined>;
};
