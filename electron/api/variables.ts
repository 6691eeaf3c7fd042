import type { Handlers } from '#shared/contract/method';
import type { ChosenRow, variableMethods } from '#shared/contract/variables';
import { mask, shorten } from '#shared/text';
import { foldersAbove } from '#shared/workspace/ids';
import { Masker } from '../secrets/masker';
import { secretsIn } from '../secrets/variables';
import { allowSecrets, askedSecrets, declaredSecrets } from '../workspace/asked-secrets';
import { changeCaptured, readCaptured } from '../workspace/captured-values';
import { chooseRows, readChosenRows } from '../workspace/chosen-rows';
import { rowVariables, tableOf, variablesOf } from '../workspace/variables';
import type { Session } from './session';
import { rowText, shownValue } from './shown-values';

const mostRowTexts = 2000;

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
      within:
        id === undefined
          ? undefined
          : { id, dataFolder: current.dataFolder, rows: await readChosenRows(current.dataFolder) },
    });
    const masker = new Masker(secretsIn(variables));
    return Array.from(variables, ([name, { value, source, secret, origin }]) => {
      const shown = secret || value === undefined ? undefined : shorten(masker.text(value), 2000);
      return { name, source, secret, origin, value: shown, missing: value === undefined };
    });
  },

  'variables.rows': async ({ id }, { current: { workspace, dataFolder } }) => {
    const chosen = await readChosenRows(dataFolder);
    const rows: ChosenRow[] = [];
    for (const folder of foldersAbove(id)) {
      const { data } = (await workspace.read('folder', folder)).content;
      const table = data && (await tableOf(workspace, dataFolder, data));
      if (table) rows.push({ folder, row: chosen[folder] ?? 1, total: table.rows.length });
    }
    return rows;
  },

  'variables.rowTexts': async ({ folder }, { current: { workspace, dataFolder }, environment, secrets }) => {
    const { data } = (await workspace.read('folder', folder)).content;
    if (!data) return [];
    const table = await tableOf(workspace, dataFolder, data);
    const variables = await variablesOf(workspace, { environment, secrets: await secrets.all(), captured: [] });
    const masker = new Masker(secretsIn(variables));
    const show = (name: string, value: string): string =>
      variables.get(name)?.secret ? mask : shownValue(name, value, masker);
    return table.rows.slice(0, mostRowTexts).map((_row, index) => rowText(rowVariables(table, index), show));
  },

  'variables.chooseRows': ({ rows }, { current }) => chooseRows(current.dataFolder, rows),

  'variables.forget': ({ name, awaits }, { current, environment }) =>
    changeCaptured(current.dataFolder, environment, new Map([[name, awaits === undefined ? undefined : null]]), awaits),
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
