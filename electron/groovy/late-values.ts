// `{{$groovy …}}` and `{{$property …}}` need a wait for the JVM, which filling in variables cannot do. So they are worked
// out first, and join the variables under their whole name.
import { isRecord, remember } from '#shared/collections';
import { expansionOf } from '#shared/groovy';
import { placeholdersIn } from '#shared/templates';
import type { Scope } from '#shared/workspace/scope';
import type { Variables } from '../settings/expand';
import { withoutComments } from '../soap/xml/scan';
import { noteIfCredential } from './credentials';
import { expandProperties } from './expansions';
import type { Stage } from './stage';

const neverExpanded = new Set(['notes', 'source', 'reason', 'skip', 'soapui', 'variables', 'checks', 'unconverted']);
const mostUses = 100_000;

/** The variables that a text, or any part of a file, names: each as often as it stands there. */
function* namesIn(value: unknown, key = ''): Generator<string> {
  if (typeof value === 'string' && key === 'script') {
    for (const [, literal = '""'] of value.matchAll(/\bvariables\.get\(("(?:[^"\\\n]|\\["\\nrt])*")\)/g))
      yield String(JSON.parse(literal));
  } else if (typeof value === 'string') {
    if (value.includes('{{'))
      yield* placeholdersIn(key === 'envelope' ? withoutComments(value) : value).map(({ name }) => name);
  } else if (Array.isArray(value)) for (const item of value) yield* namesIn(item);
  else if (isRecord(value) && value.enabled !== false)
    for (const [name, member] of Object.entries(value)) if (!neverExpanded.has(name)) yield* namesIn(member, name);
}

const usedByScope = new WeakMap<Scope, string>();

/** The variables in a level's settings, headers and the like. The message and its address are sent as the call has them. */
export function usedBesideMessage(scope: Scope): string {
  return remember(usedByScope, scope, () => {
    const rest = { ...scope, envelope: '', endpoint: '', action: '', body: '', attachments: [] };
    return Array.from(namesIn(rest), (name) => `{{${name}}}`).join('');
  });
}

/** The variables, with the values that `used` needs. As in SoapUI, each use is worked out by itself. */
export async function withLateValues(stage: Stage, used: unknown, variables: Variables): Promise<Variables> {
  const values = new Map<string, string[]>();
  let uses = 0;
  const visit = async (name: string, within: readonly string[]): Promise<void> => {
    uses++;
    // Filling in reports a variable that is defined in terms of itself, or that expands too many others.
    if (within.includes(name) || uses > mostUses) return;
    const { value = '', template } = variables.get(name) ?? {};
    const isOfScript = value.includes('${') && stage.session.written.get(name) === value;
    const expansion = isOfScript ? value : expansionOf(name);
    if (expansion !== undefined) {
      const text = noteIfCredential(stage, expansion, await expandProperties(stage, expansion));
      values.set(name, [...(values.get(name) ?? []), text]);
    } else if (template) for (const inner of namesIn(value)) await visit(inner, [...within, name]);
  };
  for (const name of namesIn(used)) await visit(name, []);
  if (values.size === 0) return variables;
  const all = new Map(variables);
  for (const [name, list] of values) {
    let turn = -1;
    const next = (): string | undefined => {
      turn++;
      return list[turn % list.length];
    };
    all.set(name, { value: list[0], next, secret: variables.get(name)?.secret });
  }
  return all;
}
