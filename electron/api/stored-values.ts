import type { storedValueMethods } from '#shared/contract/find';
import type { Handlers } from '#shared/contract/method';
import { LatherError } from '#shared/errors';
import { copyCaptured, removeCaptured } from '../workspace/captured-names';
import type { Session } from './session';

export const storedValueHandlers: Handlers<typeof storedValueMethods, Session> = {
  'storedValues.copy': async ({ from, to }, { secrets, current }) => {
    await secrets.retry();
    // A secret that cannot be read now would stay behind under its old name.
    if (secrets.problem !== undefined)
      throw new LatherError('file', secrets.problem, 'Unlock the keychain, and then try again.');
    const { refuseStoredName } = await import('../workspace/find/review-rename');
    await refuseStoredName(to, { secrets: await secrets.all(), dataFolder: current.dataFolder });
    for (const { owner, name, value } of await secrets.all()) if (name === from) await secrets.set(owner, to, value);
    await copyCaptured(current.dataFolder, from, to);
  },

  'storedValues.remove': async ({ name }, { secrets, current }) => {
    for (const secret of await secrets.all())
      if (secret.name === name) await secrets.set(secret.owner, name, undefined);
    await removeCaptured(current.dataFolder, name);
  },
};
