// SoapUI's `${…}`, worked out during a run. Only inline scripts and variables of the context need the JVM.
import { soundsSecret } from '../secrets/names';
import { noteIfCredential } from './credentials';
import { enclosing, type Item } from './project';
import { holderOfScope, propertyValue, stepNamed, variablesFor, type PropertyValue } from './properties';
import { rootOf, select, selectInJson } from './select';
import type { Stage } from './stage';
import { shorten } from '#shared/text';

/** `scope#name#path` in its parts. The owner is absent for a name with no scope. */
export function parseReference(
  stage: Stage,
  text: string,
): { owner?: Item; scope?: string; name: string; path: string } {
  const [, far, rest = ''] = /^#\[([^\]]*)\]#(.*)$/s.exec(text) ?? [];
  const isScoped = far === undefined && /^#[^#]*#/.test(text);
  const [first = '', ...others] = (far === undefined ? text.slice(Number(text.startsWith('#'))) : `#${rest}`).split(
    '#',
  );
  const [name = '', ...path] = others;
  const parts = { name, path: path.join('#') };
  if (far !== undefined) {
    const child = (item: Item | undefined, each: string): Item | undefined =>
      item && stage.project.children(item).find((one) => one.name === each);
    return { ...parts, scope: far, owner: far.split('#').reduce(child, enclosing(stage.step, 'project')) };
  }
  if (isScoped) return { ...parts, scope: first.toLowerCase(), owner: holderOfScope(stage, first.toLowerCase()) };
  const step = others.length > 0 ? stepNamed(stage, first) : undefined;
  return step ? { ...parts, owner: step } : { name: first, path: others.join('#') };
}

/** Looks for a name in the steps of the case, from the current one backwards. */
export async function searchSteps(stage: Stage, name: string): Promise<PropertyValue | undefined> {
  const testCase = enclosing(stage.step, 'case');
  if (!testCase || stage.project.originOf(testCase)?.searchesSteps === false) return undefined;
  const steps = stage.project.children(testCase);
  const index = stage.step ? steps.indexOf(stage.step) : -1;
  for (const step of steps.slice(0, index < 0 ? undefined : index + 1).reverse()) {
    const value =
      step.type === 'groovy' && /^(script|result)$/i.test(name) ? undefined : await propertyValue(stage, step, name);
    if (value) return value;
  }
  return undefined;
}

function builtIn({ project, step, session }: Stage, name: string): string | undefined {
  if (name === 'projectDir') return project.folderOf(step);
  if (name === 'workspaceDir') return session.workspace.root;
  return name === 'currentStepIndex' && step?.parent ? String(project.children(step.parent).indexOf(step)) : undefined;
}

async function unscoped(stage: Stage, name: string): Promise<PropertyValue | undefined> {
  const fromContext = await stage.askJvm('variable', name);
  if (fromContext !== undefined) return { text: fromContext, hasExpansions: true };
  const mock = enclosing(stage.step, 'mock');
  const found = mock ? await propertyValue(stage, mock, name) : await searchSteps(stage, name);
  const text = found ? undefined : builtIn(stage, name);
  return (
    found ?? (text === undefined ? propertyValue(stage, stage.project.outside('global', stage.step), name) : { text })
  );
}

/** The computer's own values are read only for a workspace that may run Groovy. */
async function fromComputer(stage: Stage, scope: 'system' | 'env', name: string): Promise<string | undefined> {
  if (scope === 'system') return (await stage.perform({ action: 'system', name })).value ?? undefined;
  await stage.session.engine.requireConsent(
    `\${#Env#${shorten(name)}} reads a variable of the operating system, which needs the same consent as Groovy.`,
  );
  const value = process.env[name];
  if (value && soundsSecret(name)) stage.session.secrets.add(value);
  return value;
}

async function valueOf(stage: Stage, reference: ReturnType<typeof parseReference>): Promise<PropertyValue | undefined> {
  const { owner, scope, name } = reference;
  if (scope === 'mockresponse')
    return /^request$/i.test(name) && stage.request !== undefined ? { text: stage.request } : unscoped(stage, name);
  if (!owner) return scope === undefined ? unscoped(stage, name) : undefined;
  const isOfComputer = scope === 'system' || scope === 'env';
  const value = isOfComputer && !owner.properties ? undefined : await propertyValue(stage, owner, name);
  if (value && owner.role === 'step' && /^request$/i.test(name) && value.hasExpansions)
    return { ...value, text: await stage.fill(value.text, variablesFor(stage, owner), 'xml') };
  if (value?.text || !isOfComputer) return value;
  return { text: (await fromComputer(stage, scope, name)) ?? '' };
}

/** What stands between the braces. As in SoapUI, a name that nothing has gives an empty text. */
async function resolve(stage: Stage, text: string): Promise<string> {
  if (text.startsWith('=')) return stage.evaluate(text.slice(1));
  const reference = parseReference(stage, text);
  const value = await valueOf(stage, reference);
  const whole = value?.hasExpansions ? await expandProperties(stage, value.text) : (value?.text ?? '');
  const path = reference.path.trim();
  if (path === '' || whole.trim() === '') return whole;
  if (path.startsWith('$')) return selectInJson(whole, path);
  return (await select(rootOf(whole), path))[0]?.text() ?? '';
}

/** Expansions nest, and the first `}` closes the innermost. `$${…}` stands for itself. */
export async function expandProperties(stage: Stage, source: string): Promise<string> {
  if (!source.includes('${')) return source;
  const outer: string[] = [];
  let current = '';
  for (const [index, token] of source.split(/(\$\$\{[^{}]*\}|\$\{|\})/).entries()) {
    const before = token === '}' ? outer.pop() : undefined;
    const inner = current;
    if (before !== undefined)
      current =
        before + noteIfCredential(stage, `\${${inner}}`, await stage.deeper(inner, () => resolve(stage, inner)));
    else if (token === '${') {
      outer.push(current);
      current = '';
    } else current += index % 2 === 1 ? token.replace('$$', '$') : token;
  }
  return [...outer, current].join('${');
}
