import * as z from 'zod';
import { isRecord } from '#shared/collections';
import { warning, type Problem } from '#shared/problems';
import { listOf } from '#shared/text';
import { formatPath, type PathStep } from '#shared/values';
import { fileSchemas, type FileKind, type FolderFile, type RequestFile } from '#shared/workspace/files';
import { stepKindOf, stepKinds, stepSchema, type StepKind } from '#shared/workspace/step';
import { nearestName, suggestion } from '../../soap/xml/suggestion';
import { isNearly } from './variables';
import { omitsEnvelope } from '#shared/workspace/format';

interface UnknownKey {
  /** The keys that lead to it. */
  within: PathStep[];
  name: string;
  /** The keys that are allowed in its place. */
  known: string[];
}

function* unknownKeysIn(value: unknown, schema: z.core.$ZodType, within: PathStep[]): Generator<UnknownKey> {
  if (value === undefined) return;
  if (schema instanceof z.ZodOptional) yield* unknownKeysIn(value, schema.unwrap(), within);
  if (schema instanceof z.ZodArray && Array.isArray(value))
    for (const [index, item] of value.entries()) yield* unknownKeysIn(item, schema.element, [...within, index]);
  if (schema instanceof z.ZodUnion) {
    const option = schema.options.find((each) => z.safeParse(each, value).success);
    if (option) yield* unknownKeysIn(value, option, within);
  }
  if (!(schema instanceof z.ZodObject) || !isRecord(value)) return;
  for (const [name, member] of Object.entries(value)) {
    // A check with an unknown field fails by itself.
    if (within.length === 0 && name === 'checks' && name in schema.shape) continue;
    if (Object.hasOwn(schema.shape, name)) yield* unknownKeysIn(member, schema.shape[name], [...within, name]);
    else if (member !== undefined) yield { within, name, known: Object.keys(schema.shape) };
  }
}

/** What other tools call a key. */
const synonyms = new Map([
  ...['assertions', 'asserts', 'assert', 'tests', 'expect', 'expected'].map((name) => [name, 'checks'] as const),
  ...['url', 'address'].map((name) => [name, 'endpoint'] as const),
  ...['vars', 'properties', 'values'].map((name) => [name, 'variables'] as const),
  ['headers', 'httpHeaders'],
  ['body', 'envelope'],
]);

const stepKeys = Object.keys(stepSchema.shape);
const keysOf = (kind: FileKind): string[] => Object.keys(fileSchemas[kind].shape);
const fileKinds = ['request', 'folder', 'service', 'environment', 'workspace'] as const;
const withArticle = (kind: FileKind): string => `${kind === 'environment' ? 'an' : 'a'} ${kind}`;

function hintFor(kind: FileKind, { within, name, known }: UnknownKey): string {
  const synonym = synonyms.get(name);
  if (synonym && known.includes(synonym)) return `Lather calls this "${synonym}".`;
  if (within.length > 0 && keysOf(kind).includes(name) && name !== 'name')
    return 'It belongs at the top level of the file. Check its indentation.';
  if (known.includes('step') && stepKeys.includes(name)) return 'Put it under "step".';
  if (known.includes('settings') && name in fileSchemas.workspace.shape.settings.unwrap().shape)
    return 'Put it under "settings".';
  const owners = within.length > 0 ? [] : fileKinds.filter((each) => keysOf(each).includes(name));
  if (owners.length > 0) return `It belongs in the file of ${listOf(owners.map(withArticle))}.`;
  const ownKeyHint = within[0] === 'step' ? `It takes ${listOf(known, 'and')}.` : 'Start a key of your own with "x-".';
  return suggestion(name, known) ?? ownKeyHint;
}

/** Whether the key was plainly meant to decide what a run does, so that running without it would mislead. */
function decidesRun(kind: FileKind, file: Record<string, unknown>, { within, name, known }: UnknownKey): boolean {
  // Strict mode cannot catch a misspelling of "strict", because the misspelling leaves it off.
  if (kind === 'workspace')
    return !('strict' in file) && isNearly(name, 'strict') && name.length <= 'strict'.length + 1;
  if (kind !== 'request' && kind !== 'folder') return false;
  if (within.length > 0) return ['step', 'callback', 'jump'].includes(String(within[0]));
  const decisive = ['captures', 'step', kind === 'request' ? 'checks' : 'data'];
  const absent = decisive.filter((key) => known.includes(key) && !(key in file));
  return stepKeys.includes(name) || nearestName(name, absent) !== undefined;
}

/** Reports every unknown key whose name does not start with `x-`. The file keeps such keys all the same. */
export function unknownKeyProblems(kind: FileKind, id: string, file: Record<string, unknown>): Problem[] {
  return [...unknownKeysIn(file, fileSchemas[kind], [])]
    .filter(({ name }) => !name.startsWith('x-'))
    .map((key): Problem => {
      const { within, name } = key;
      const holder = within.length > 0 ? `"${formatPath(within)}"` : withArticle(kind).replace('a', 'A');
      const isError = decidesRun(kind, file, key);
      const message = `${holder} has no key "${name}"${isError ? '' : ', so it is ignored'}.`;
      const problem = warning('unknown-key', message, hintFor(kind, key), { file: id, key: [...within, name] });
      return isError ? { ...problem, severity: 'error' } : problem;
    });
}

const sendingKeys = [
  'endpoint',
  'action',
  'httpHeaders',
  'soapHeaders',
  'captures',
  'attachments',
  'oneWay',
  'allowFault',
];
const unusedKeys: Record<StepKind, string[]> = {
  soap: [],
  http: ['action', 'soapHeaders', 'attachments', 'oneWay'],
  callback: ['endpoint', 'action', 'httpHeaders', 'soapHeaders', 'attachments', 'oneWay'],
  jump: sendingKeys,
  check: sendingKeys,
  manual: sendingKeys,
  groovy: sendingKeys,
  script: sendingKeys,
  wait: [...sendingKeys, 'script'],
};

/** The keys that only one kind of step has. */
const ownKeys: [key: string, kind: StepKind][] = [
  ['method', 'http'],
  ['query', 'http'],
  ['body', 'http'],
  ['callback', 'callback'],
  ['jump', 'jump'],
  ['manual', 'manual'],
];

/** What a step of a kind that has no envelope would pass over, although it was plainly meant to be sent or judged. */
function misplacedContent(id: string, file: RequestFile, kind: StepKind): Problem[] {
  const keys = ['script', 'envelope', ...(kind === 'manual' ? ['checks'] : [])].filter((key) => isSet(file[key]));
  return keys.map((key) => ({ ...unusedKey(id, [key], `a step of the kind ${kind}`), severity: 'error' }));
}

const isSet = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : Boolean(value));

function unusedKey(file: string, key: string[], where: string): Problem {
  return warning('unused-key', `"${key.at(-1)}" has no effect on ${where}.`, 'Move or remove it.', { file, key });
}

export function folderKeyProblems(id: string, file: FolderFile): Problem[] {
  const unused = file.step?.poll ? [unusedKey(id, ['step', 'poll'], 'a folder')] : [];
  return [...unknownKeyProblems('folder', id, file), ...unused];
}

export function stepKeyProblems(id: string, file: RequestFile): Problem[] {
  const kind = stepKindOf(file);
  const problems = unknownKeyProblems('request', id, file);
  const isMixed = kind === 'soap' ? isSet(file.script) : isSet(file.envelope) || isSet(file.checks);
  for (const [key, owner] of ownKeys) {
    if (owner === kind || file[key] === undefined) continue;
    const hint = key === 'body' && kind === 'soap' ? 'Lather calls this "envelope".' : `It needs "kind: ${owner}".`;
    problems.push({ ...unusedKey(id, [key], `a step of the kind ${kind}`), hint });
  }
  if (omitsEnvelope(file)) problems.push(...misplacedContent(id, file, kind));
  else if (isMixed)
    problems.push({
      rule: 'unused-key',
      severity: 'error',
      message:
        kind === 'soap'
          ? 'This is a SOAP request, so its script would not be used.'
          : `This is a ${kind} step, so its envelope and checks would not be used.`,
      hint: 'Move the script to a file of its own, or to a check of type script.',
      file: id,
      key: ['script'],
    });
  if (file.kind !== undefined && file.kind !== kind) {
    const hint = `The kinds are ${listOf(stepKinds, 'and')}.`;
    problems.push(warning('unknown-key', `"${file.kind}" is not a kind of step.`, hint, { file: id, key: ['kind'] }));
  }
  for (const key of unusedKeys[kind]) if (isSet(file[key])) problems.push(unusedKey(id, [key], `a ${kind} step`));
  if (file.step?.poll && ['jump', 'check'].includes(kind))
    problems.push(unusedKey(id, ['step', 'poll'], `a ${kind} step`));
  for (const key of ['stopOnFailure', 'ownCookies', 'timeLimit'] as const)
    if (file.step?.[key]) problems.push(unusedKey(id, ['step', key], 'a single step, only on a folder'));
  return problems;
}
