import type { Skipped } from '#shared/contract/imports';
import { LatherError, messageOf } from '#shared/errors';
import { foldersAbove, inOrder, workspaceId } from '#shared/workspace/ids';
import { stepKindNames } from '#shared/workspace/step';
import type { Call } from '../exchange/call';
import { maskerFor } from '../settings/call-masker';
import { maskExchange } from '../secrets/exchanges';
import { maskedPreview } from '../exchange/preview';
import { curlCommand } from '../transport/curl';
import { callOf, resolveTarget, type Resolved } from '../workspace/resolve-target';
import { scanWorkspace } from '../workspace/scan';
import type { Workspace } from '../workspace/workspace';
import { joinNotes } from './imported';
import { replaceInAddress } from '../secrets/addresses';
import { soundsSecret } from '../secrets/names';
import { descriptionOf, postmanRequest } from './postman/export-request';
import { toPostman } from './postman/templates';

export interface Exported {
  text: string;
  skipped: Skipped[];
}

interface Chosen {
  id: string;
  /** The names of the request's folders, followed by its own name. */
  names: string[];
  resolved: Resolved;
}

const curlHeading = '#!/bin/sh\n# Secrets are masked as ******.';

/** Whether Lather exported this text. Postman's own exports start with an id. */
export const isExport = (text: string): boolean =>
  text.startsWith(curlHeading) || /^\{\s*"info": \{\s*"name": .*\s*"schema": "https:\/\/schema\.getpostman/.test(text);

/** The requests in or among `ids`, in the order of a run. */
async function chosenRequests(workspace: Workspace, ids: readonly string[], skipped: Skipped[]): Promise<Chosen[]> {
  const entries = (await scanWorkspace(workspace)).entries
    .filter(({ kind }) => kind === 'folder' || kind === 'request')
    .sort(inOrder);
  const chosen: Chosen[] = [];
  const visit = async (parent: string | undefined, outer: string[], wanted: boolean): Promise<void> => {
    const children = entries.filter((each) => foldersAbove(each.id).at(-1) === parent);
    for (const { id, kind, name, error, isScript, stepKind = 'soap' } of children) {
      const names = [...outer, name];
      const isWanted = wanted || ids.includes(id);
      if (isWanted && (error ?? isScript))
        skipped.push({ what: names.join(' / '), why: error?.message ?? `It is ${stepKindNames[stepKind]}.` });
      else if (kind === 'folder') await visit(id, names, isWanted);
      else if (isWanted)
        chosen.push({
          id,
          names,
          resolved: await resolveTarget(workspace, { id, request: (await workspace.read('request', id)).content }),
        });
    }
  };
  await visit(undefined, [], ids.length === 0);
  const [first] = skipped;
  const hint = first ? `${first.what} was left out: ${first.why}` : 'Save one in a collection first.';
  if (chosen.length === 0) throw new LatherError('not-found', 'There is no request to export.', hint);
  return chosen;
}

/** A command that sends what the call would send first. Secrets are masked. */
export async function maskedCurl(call: Call): Promise<string> {
  const timing = { dns: 0, connect: 0, tls: 0, wait: 0, download: 0, total: 0 };
  const { request } = await maskExchange(
    { request: (await maskedPreview(call)).request, received: [], timing },
    maskerFor(call).forSharing(),
  );
  return curlCommand(request);
}

export async function exportCurl(
  workspace: Workspace,
  ids: readonly string[],
  surroundingsOf: (id: string) => Promise<Parameters<typeof callOf>[1]>,
): Promise<Exported> {
  const skipped: Skipped[] = [];
  const commands = [curlHeading];
  for (const { id, names, resolved } of await chosenRequests(workspace, ids, skipped)) {
    const title = names.join(' / ');
    try {
      commands.push(
        `# ${title.replace(/\p{Cc}/gu, ' ')}\n${await maskedCurl(callOf(resolved, await surroundingsOf(id)))}`,
      );
    } catch (error) {
      skipped.push({ what: title, why: messageOf(error) });
    }
  }
  return { text: `${commands.join('\n\n')}\n`, skipped };
}

interface PostmanFolder {
  name: string;
  description?: string;
  item: object[];
}

/** A collection in format 2.1, with the variables of the workspace, the environment and the folders. Secrets have no values. */
export async function exportPostman(
  workspace: Workspace,
  ids: readonly string[],
  environment: string | undefined,
): Promise<Exported> {
  const skipped: Skipped[] = [];
  const { content: shared } = await workspace.read('workspace', workspaceId);
  const holders = [shared, ...(environment ? [(await workspace.read('environment', environment)).content] : [])];
  const variables = new Map(
    holders.flatMap((each) => [
      ...Object.entries(each.variables ?? {}),
      ...(each.secrets ?? []).map((name): [string, string] => [name, '']),
    ]),
  );
  const top: PostmanFolder = {
    name: shared.name,
    description: descriptionOf(shared.notes, shared.name, skipped),
    item: [],
  };
  const folders = new Map<string, PostmanFolder>();
  for (const chosen of await chosenRequests(workspace, ids, skipped)) {
    let parent = top;
    for (const id of foldersAbove(chosen.id)) {
      const known = folders.get(id);
      const { name, variables: own = {}, data, notes } = (await workspace.read('folder', id)).content;
      const folder = known ?? { name, description: descriptionOf(notes, name, skipped), item: [] };
      if (!known) {
        parent.item.push(folder);
        folders.set(id, folder);
        if (data) skipped.push({ what: `The table of ${name}`, why: "Choose it in Postman's runner." });
        // Postman has variables for a collection, but none for a folder.
        for (const [key, value] of Object.entries(own)) {
          if ((variables.get(key) ?? value) === value) variables.set(key, value);
          else
            skipped.push({
              what: `The variable ${key} of ${name}`,
              why: 'A Postman collection has one value for each name.',
            });
        }
      }
      parent = folder;
    }
    const request = await postmanRequest(chosen, skipped).catch((error: unknown) => {
      skipped.push({ what: chosen.names.join(' / '), why: messageOf(error) });
      return undefined;
    });
    // Without this, Postman drops the body of a GET.
    const protocolProfileBehavior = chosen.resolved.request?.body ? { disableBodyPruning: true } : undefined;
    if (request) parent.item.push({ name: chosen.names.at(-1), protocolProfileBehavior, request });
  }
  // If everything is in one folder, that folder becomes the collection.
  const onlyFolder = top.item.length === 1 ? [...folders.values()][0] : undefined;
  const { name, item } = onlyFolder ?? top;
  for (const [key, value] of variables) {
    const kept =
      soundsSecret(key) && !value.includes('{{')
        ? ''
        : replaceInAddress(value, (each) => (each.includes('{{') ? each : ''));
    if (kept !== value)
      skipped.push({ what: `The value of ${key}`, why: 'It has a credential written out. Enter it in Postman.' });
    variables.set(key, kept);
  }
  const collection = {
    info: {
      name,
      schema: 'https://schema.getpostman.com/json/collection/v2.1.0/collection.json',
      description: joinNotes(top.description, onlyFolder?.description),
    },
    item,
    variable: Array.from(variables, ([key, value]) => ({ key, value: toPostman(value) })),
  };
  return { text: `${JSON.stringify(collection, undefined, 2)}\n`, skipped };
}
