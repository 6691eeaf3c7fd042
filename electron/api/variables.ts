import type { Handlers } from '#shared/contract/method';
import type { variableMethods } from '#shared/contract/variables';
import { shorten } from '#shared/text';
import { Masker } from '../secrets/masker';
import { secretsIn } from '../secrets/variables';
import { allowSecrets, askedSecrets, declaredSecrets } from '../workspace/asked-secrets';
import { changeCaptured, readCaptured } from '../workspace/captured-values';
import { variablesOf } from '../workspace/variables';
import type { Session } from './session';

export const variableHandlers: Handlers<typeof variableMethods, Session> = {
  'variables.choose': ({ environment }, session) => {
    session.environment = environment;
  },

  'variables.list': async ({ id }, { current, environment, secrets, sealingKey }) => {
    const captured = await readCaptured(current.dataFolder, environment, sealingKey);
    const variables = await variablesOf(current.workspace, {
      environment,
      secrets: await secrets.all(),
      captured,
      within: id === undefined ? undefined : { id, dataFolder: current.dataFolder },
    });
    const masker = new Masker(secretsIn(variables));
    return Array.from(variables, ([name, { value, source, secret, origin }]) => {
      const shown = secret || value === undefined ? undefined : shorten(masker.text(value), 2000);
      return { name, source, secret, origin, value: shown, missing: value === undefined };
    });
  },

  'variables.forget': ({ name }, { current, environment }) =>
    changeCaptured(current.dataFolder, environment, new Map([[name, undefined]])),
  'secrets.set': ({ owner, name, value }, { secrets }) => secrets.set(owner, name, value),
  'secrets.status': async ({ owner }, { secrets }) => {
    await secrets.unlock();
    await secrets.retry();
    const set = (await secrets.all()).filter((each) => each.owner === owner).map(({ name }) => name);
    return { storage: secrets.storage, set, problem: secrets.problem };
  },
  'secrets.asked': async (_input, { current, environment, secrets }) =>
    askedSecrets(await declaredSecrets(current.workspace, environment), await secrets.all(), current.dataFolder),
  'secrets.allow': ({ variables }, { current }) => allowSecrets(current.dataFolder, variables),
};
