// What Lather answers when one of its Groovy classes asks. The names are those of `Channel.ask` in jvm/.
import { basename, resolve } from 'node:path';
import * as z from 'zod';
import { LatherError } from '#shared/errors';
import { kindOf } from '#shared/workspace/ids';
import { bareContentId } from '../soap/mime/multipart';
import { formatXml } from '../soap/xml/format';
import { parseReference, searchSteps } from './expansions';
import { enclosing, referenceTo, type Item } from './project';
import { propertyNames, propertyValue, setProperty, stepNamed } from './properties';
import { changesOf, describeAttachment, fileOf, setRequestProperty } from './requests';
import { describeItems, refuseJson, rootOf, select } from './select';
import type { Stage } from './stage';
import type { Value } from './wire';

export type Answers = Record<string, (stage: Stage, ...given: unknown[]) => Value | void | Promise<Value | void>>;

export const textOf = (given: unknown): string => (typeof given === 'string' ? given : JSON.stringify(given));
const valueOf = (given: unknown): string | null => (given === null ? null : textOf(given));

export function itemOf({ project, step }: Stage, key: unknown): Item {
  return key === '#Global#' ? project.outside('global', step) : project.item(textOf(key));
}

async function contentOf(stage: Stage, item: Item) {
  if (!item.id || item.role === 'mock') return undefined;
  return kindOf(item.id) === 'folder' ? stage.project.folders.get(item.id) : fileOf(stage, item);
}

function referenced(stage: Stage, text: unknown): { owner: Item; name: string } {
  const { owner, name } = parseReference(stage, textOf(text));
  if (owner) return { owner, name };
  throw new LatherError(
    'not-found',
    `"${textOf(text)}" is neither XML nor the property of a step.`,
    'Write it as "Step#Response".',
  );
}

const ofProject: Answers = {
  parent: (stage, key) => {
    const { parent } = itemOf(stage, key);
    return parent && referenceTo(parent);
  },
  children: (stage, key) => stage.project.children(itemOf(stage, key)).map(referenceTo),
  mocks: async ({ project }) => (await project.mocks()).map(referenceTo),
  notes: async (stage, key) => (await contentOf(stage, itemOf(stage, key)))?.notes,
  isDisabled: async (stage, key) => {
    const item = itemOf(stage, key);
    return stage.session.disabled.get(item.id ?? item.key) ?? (await contentOf(stage, item))?.step?.enabled === false;
  },
  setDisabled: (stage, key, disabled) => {
    const item = itemOf(stage, key);
    stage.session.disabled.set(item.id ?? item.key, disabled === true);
  },
  failsOnError: async (stage, key) => {
    const item = itemOf(stage, key);
    return (
      stage.session.stopsOnFailure.get(item.id ?? '') ?? (await contentOf(stage, item))?.step?.stopOnFailure === true
    );
  },
  setFailsOnError: (stage, key, stops) =>
    void stage.session.stopsOnFailure.set(itemOf(stage, key).id ?? '', stops === true),
  listen: ({ session }, key) => void session.listened.add(textOf(key)),
  projectPath: ({ project, step }) => project.pathOf(step),
  projectFolder: ({ project, step }) => project.folderOf(step),
  resourceRoot: ({ project, step }) => project.originOf(enclosing(step, 'project'))?.resourceRoot ?? '',
};

const ofProperties: Answers = {
  get: async (stage, key, name) => (await propertyValue(stage, itemOf(stage, key), textOf(name)))?.text,
  set: (stage, key, name, value) => setProperty(stage, itemOf(stage, key), textOf(name), valueOf(value)),
  field: async (stage, key, name) => (await propertyValue(stage, itemOf(stage, key), textOf(name), true))?.text,
  setField: (stage, key, name, value) =>
    setRequestProperty(stage, itemOf(stage, key), textOf(name), valueOf(value) ?? ''),
  remove: (stage, key, name) => setProperty(stage, itemOf(stage, key), textOf(name), undefined),
  names: (stage, key) => propertyNames(stage, itemOf(stage, key)),
  expand: (stage, text) => stage.expandText(textOf(text)),
  lookUp: async (stage, text) => {
    const { owner, name } = parseReference(stage, textOf(text));
    return (await (owner ? propertyValue(stage, owner, name) : searchSteps(stage, textOf(text))))?.text;
  },
  setInStep: (stage, stepName, name, value) => {
    const step = stepNamed(stage, textOf(stepName));
    if (!step) throw new LatherError('not-found', `The case has no step "${textOf(stepName)}".`, '');
    setProperty(stage, step, textOf(name), valueOf(value));
  },
  referenced: async (stage, text) => {
    const { owner, name } = referenced(stage, text);
    return (await propertyValue(stage, owner, name))?.text;
  },
  setReferenced: (stage, text, value) => {
    const { owner, name } = referenced(stage, text);
    setProperty(stage, owner, name, valueOf(value));
  },
};

const namespacesSchema = z.record(z.string(), z.string());
const headersSchema = z.array(z.tuple([z.string(), z.coerce.string()]));

const ofMessages: Answers = {
  select: async (stage, xml, path, namespaces, wantsNodes) => {
    const root = rootOf(textOf(xml), stage.received?.body?.document.root);
    return describeItems(
      root,
      await select(root, textOf(path), namespacesSchema.parse(namespaces)),
      wantsNodes === true,
    );
  },
  refuseJson: (_stage, text) => refuseJson(textOf(text)),
  format: (_stage, xml) => formatXml(rootOf(textOf(xml))).text,
  exchange: (stage, key) => {
    const step = itemOf(stage, key);
    const received = stage.exchangeOf(step);
    return received && stage.session.exchanges.describe(stage.session.exchanges.keep(received, step));
  },
  detail: ({ session }, number, name) => session.exchanges.detail(Number(number), textOf(name)),
  headers: async (stage, key) => {
    const item = itemOf(stage, key);
    const headers = changesOf(stage, item).headers ?? (await fileOf(stage, item)).httpHeaders ?? [];
    return headers.filter(({ enabled }) => enabled !== false).map(({ name, value }) => [name, value]);
  },
  setHeaders: (stage, key, headers) => {
    changesOf(stage, itemOf(stage, key)).headers = headersSchema
      .parse(headers)
      .map(([name, value]) => ({ name, value }));
  },
  attachments: async (stage, key) => {
    const item = itemOf(stage, key);
    const { attached, detached } = changesOf(stage, item);
    const own = (await fileOf(stage, item)).attachments?.filter(({ contentId }) => !detached.includes(contentId)) ?? [];
    return [...own, ...attached].map((each) => describeAttachment(stage, each));
  },
  attach: (stage, key, path) => {
    const attachment = { contentId: basename(textOf(path)), file: resolve(textOf(path)) };
    changesOf(stage, itemOf(stage, key)).attached.push(attachment);
    return describeAttachment(stage, attachment);
  },
  detach: (stage, key, id) => {
    const changes = changesOf(stage, itemOf(stage, key));
    changes.attached = changes.attached.filter(({ contentId }) => contentId !== id);
    changes.detached.push(textOf(id));
  },
  changeAttachment: (stage, key, id, newId, type) => {
    const attachment = changesOf(stage, itemOf(stage, key)).attached.findLast(({ contentId }) => contentId === id);
    if (!attachment) throw new LatherError('not-found', 'That attachment has been removed.', '');
    attachment.contentId = bareContentId(textOf(newId));
    attachment.contentType = valueOf(type) ?? undefined;
    return describeAttachment(stage, attachment);
  },
};

export const commonAnswers: Answers = { ...ofProject, ...ofProperties, ...ofMessages };
