import { lateVariable, readsEnvironment } from '#shared/groovy';
import { shorten } from '#shared/text';
import { escapeAttribute } from '../../soap/xml/escape';
import { whyNotCompiled } from './compile-paths';
import { concealed } from './concealed';
import { projectReader } from './inline-project';
import { inlineScript } from './inline-scripts';
import { isJsonPath, selectIn, withDefaultNamespaces } from './paths';
import { isField, type Property, type Site, type TestStep } from './site';
import { constantOf, joined, render, renderScript, type Template } from './template';
import type { Capture } from '#shared/workspace/scope';

/** Without these limits, properties that refer to each other many times would take too long to expand. */
const maxNestedExpansions = 10_000;
const maxDepth = 40;

/** An expansion whose meaning depends on the suite, case, step or mock in which it is used. */
const contextDependent = /(?<!\$)\$\{(?!=|#(Project|Global|Env|System)?#)/i;

const knownScope =
  /^(|project|testsuite|testcase|mockservice|mockresponse|securitytest|global|system|env|lather|\[.*)$/i;

const outsideScopes = new Map([
  ['system', 'a Java system property'],
  ['global', 'a global property, which SoapUI keeps outside the project'],
]);

export const isResponse = (name: string): boolean => /^response(asxml)?$/i.test(name);

/** The variable that a step sets from its response. */
export function captureFrom(step: TestStep, path: string, from: Capture['from'] = 'xpath'): string {
  step.file.captures ??= [];
  const { captures } = step.file;
  const present = captures.find((each) => each.path === path && each.from === from);
  if (present) return present.variable;
  const name = /([\p{L}_][\p{L}\p{N}_.-]*)(?:\[[^\]]*\]|\/text\(\)|[\s)])*$/u.exec(path.slice(-200))?.[1];
  const { variable } = step.properties.add(name ?? 'Response', '');
  // In SoapUI a path that selects nothing gives an empty text.
  captures.push({ variable, from, path, default: '' });
  return variable;
}

/** Translates the `${…}` in the texts of one request, assertion or response, and collects problems and warnings. */
export class Translator {
  /** Things that Lather cannot express, so that the translated text would be wrong. */
  readonly problems = new Set<string>();
  /** Things that are left out or taken as empty, although in SoapUI they may have had a value. */
  readonly warnings = new Set<string>();
  /** The properties and fields that are being expanded, outermost first. */
  private readonly expanding: (Property | string)[] = [];
  private nested = 0;
  /** How many properties have turned out to depend on where they are used. */
  private contextDependentCount = 0;
  private inPassword = false;
  /** What stands between the braces of the expansion that is being translated. */
  private written: string | undefined;

  constructor(public site: Site) {}

  text(source: string): string {
    return render(this.template(source), this.site.reading, 'text');
  }

  markup(source: string, entitize = false): string {
    return render(this.template(source, entitize), this.site.reading, 'markup');
  }

  /** Translates a value that must be known during the import, such as a path or a number. */
  constant(source: string): string {
    const value = constantOf(this.template(source));
    if (value === undefined) this.problems.add(`${shorten(source)} is not known before a run.`);
    else if (source.includes('${') && this.site.reading.scripts.setAny())
      this.site.reading.note(
        `${this.site.place}: ${shorten(source)} was fixed at its value in the project, although a script may set it.`,
      );
    return value ?? '';
  }

  dependsOnScripts(source: string): boolean {
    const { scripts } = this.site.reading;
    return (
      scripts.areThere && source.includes('${') && (scripts.setAny() || constantOf(this.template(source)) === undefined)
    );
  }

  /** Leaves `${text}` for the run to work out. `value` is what it is likely to be, for where it must be known now. */
  private late(text: string, value?: string, property?: Property): Template {
    const { scripts } = this.site.reading;
    scripts.hasLateValues = true;
    if (this.inPassword) scripts.credentials.add(`\${${text.trim()}}`);
    if (this.inPassword && property) property.secret = true;
    return [{ variable: lateVariable(text), value: this.inPassword ? undefined : value }];
  }

  /** A script may set any property or variable, so the import fixes no value. */
  private get isLate(): boolean {
    return this.site.reading.scripts.areThere;
  }

  /** Translates a password. Its literal text becomes a secret, and so does each property that it names. */
  secret(source: string, name: string): string {
    return render(this.secretTemplate(source, name), this.site.reading, 'text');
  }

  secretTemplate(source: string, name: string): Template {
    const outer = this.inPassword;
    this.inPassword = true;
    const template = this.template(source);
    this.inPassword = outer;
    return concealed(this.site.reading, template, name);
  }

  /** Adds the problems and warnings to the import's report. */
  report(): void {
    for (const why of [...this.problems, ...this.warnings]) this.site.reading.skip(this.site.place, why);
  }

  /** Expansions nest, and the first `}` closes the innermost. */
  template(source: string, entitize = false): Template {
    const outer: Template[] = [];
    const starts: number[] = [];
    let current: Template = [];
    let end = 0;
    for (const [index, token] of source.split(/(\$\$\{[^{}]*\}|\$\{|\})/).entries()) {
      end += token.length;
      const parent = token === '}' ? outer.pop() : undefined;
      if (parent) {
        for (const piece of this.expansion(joined(current), source.slice(starts.pop(), end - 1)))
          if (!entitize || outer.length > 0) parent.push(piece);
          else parent.push(typeof piece === 'string' ? escapeAttribute(piece) : { ...piece, escaped: true });
        current = parent;
      } else if (token === '${') {
        outer.push(current);
        starts.push(end);
        current = [];
      } else current.push(index % 2 === 1 ? token.replace('$$', '$') : token);
    }
    return joined([...outer.flatMap((each) => [...each, '${']), ...current]);
  }

  /** The value of a property as its variable. One whose meaning depends on where it is used is written out. */
  reference(property: Property): Template {
    const { variable, text, holder, changes, secret, problem } = property;
    if (problem) this.problems.add(problem);
    // An argument passed to another test case is expanded in the context of the calling case.
    const here = this.site;
    const countBefore = this.contextDependentCount;
    if (holder.site.steps && holder.site.steps !== here.steps) this.site = holder.site;
    const inner = this.expandValue(property, text);
    this.site = here;
    if ((holder.address === '#Project#' || holder.address === '#TestSuite#') && !changes && !this.isLate) {
      if (contextDependent.test(text)) this.contextDependentCount++;
      const hidden = secret || this.inPassword;
      if (this.contextDependentCount > countBefore || (!hidden && /(?<!\$)\$\{(?!#Project#)/i.test(text))) {
        property.secret = hidden;
        property.writtenOut = true;
        return hidden ? concealed(this.site.reading, inner, `${variable}.part`) : inner;
      }
    }
    return [{ variable, property, value: changes ? undefined : constantOf(inner) }];
  }

  /** A property of a step, or with a path a part of it. */
  ofStep(step: TestStep, name: string, path: Template = []): Template {
    const field = name.toLowerCase();
    const shown = `\${${step.name}#${name}}`;
    if (step.problem) return this.refuse(shown, step.problem);
    const parameter = step.origin.parameters && step.properties.find(name);
    if (parameter) return this.part(shown, parameter, path);
    const isOfRun = step.fields
      ? field !== 'password' && (!isResponse(name) || step === this.site.current)
      : step.type === 'groovy' && field === 'result';
    if (this.isLate && isOfRun && /^(request|rawrequest|response(asxml)?|endpoint|username|result)$/.test(field))
      return this.late(this.written ?? `${step.name}#${name}`);
    if (step.type === 'mockresponse' && field === 'request') return this.fromMessage(step, path);
    const isUnknown = step.properties.find(name)?.undeclared ?? true;
    if (['mockresponse', 'manualTestStep'].includes(step.type) && isUnknown)
      return this.refuse(shown, 'has no equal in Lather');
    if (!step.fields) return this.part(shown, step.properties.get(name), path);
    if (isField(field)) {
      const text = step.fields[field];
      const whole = this.site.all.slots[Number(/^\$\{#Lather#(\d+)\}$/.exec(text)?.[1])];
      if (path.length > 0) return whole ? this.part(shown, whole.property, path) : this.selected(shown, text, path);
      return field === 'password'
        ? concealed(this.site.reading, this.expandValue(shown, text), 'password')
        : this.expandValue(shown, text);
    }
    if (!isResponse(name)) return this.refuse(shown, 'has no equal in Lather');
    if (step === this.site.current) return this.refuse(shown, "is this step's own response");
    return this.fromMessage(step, path);
  }

  /** A part of the message that a step receives, or with no path all of it. */
  private fromMessage(step: TestStep, path: Template): Template {
    const expression = render(path, this.site.reading, 'markup');
    if (isJsonPath(expression)) return [{ variable: captureFrom(step, expression.trim(), 'json') }];
    if (expression === '' && step.file.kind === 'http') return [{ variable: captureFrom(step, '', 'text') }];
    return [{ variable: captureFrom(step, withDefaultNamespaces(expression) || '/*') }];
  }

  private refuse(shown: string, why: string): Template {
    this.problems.add(`${shorten(shown)} ${why}.`);
    return [shown];
  }

  /** Expands a property's value, which may hold expansions of its own. */
  private expandValue(owner: Property | string, text: string): Template {
    if (this.expanding.length > 0) this.site.reading.sizeBudget.spend(text.length);
    if (!text.includes('${')) return [text];
    const shown = typeof owner === 'string' ? owner : owner.variable;
    if (this.expanding.includes(owner)) return this.refuse(shown, 'is defined in terms of itself');
    if (this.expanding.length > maxDepth || this.nested > maxNestedExpansions)
      return this.refuse('A property', 'expands too many others');
    this.expanding.push(owner);
    const template = this.template(text);
    this.expanding.pop();
    return template;
  }

  private expansion(inner: Template, written: string): Template {
    const outer = this.written;
    this.written = written;
    const template = this.translated(inner, written);
    this.written = outer;
    return template;
  }

  private translated(inner: Template, written: string): Template {
    if (this.expanding.length > 0) this.nested++;
    const [first = '', ...rest] = inner;
    // A path may contain variables, but a property's name must be known during the import.
    const hasPath = typeof first === 'string' && /^(?:#\w*#|[^#=][^#]*#)[^#]*#/.test(first);
    const text = hasPath ? first : constantOf(inner);
    const shown = `\${${inner.map((piece) => (typeof piece === 'string' ? piece : `\${${piece.variable}}`)).join('')}}`;
    if (typeof first === 'string' && first.startsWith('=')) {
      const known = rest.length === 0 ? inlineScript(first.slice(1), projectReader(this)) : undefined;
      if (known) return known;
      return this.site.reading.scripts.isGroovy()
        ? this.late(written)
        : this.refuse(shown, 'is JavaScript for SoapUI, which is not run');
    }
    const variables = hasPath ? [] : inner.filter((piece) => typeof piece !== 'string');
    if (variables.some(({ variable }) => this.isLate || readsEnvironment(variable))) {
      // The property that it is likely to name must not stay in a file as plain text.
      if (this.inPassword && text !== undefined) new Translator(this.site).secretTemplate(`\${${text}}`, 'password');
      return this.late(written);
    }
    if (text === undefined) return this.refuse(shown, 'has a name that is not known before a run');
    if (variables.length > 0) {
      if (variables.some(({ property }) => property?.secret)) return this.refuse(shown, 'has a secret in its name');
      this.site.reading.note(`${this.site.place}: ${shorten(shown)} was fixed as \${${shorten(text)}}.`);
    }

    const scoped = text.startsWith('#');
    const [owner = '', name, ...steps] = text.slice(Number(scoped)).split('#');
    const path = joined([steps.join('#'), ...(hasPath ? rest : [])]);
    if (name === undefined) return this.unscoped(owner, shown);
    const step = scoped ? undefined : this.site.steps?.find((each) => each.name === owner);
    const isKnown = scoped ? knownScope.test(owner) : step !== undefined;
    if (scoped && !isKnown)
      this.warnings.add(`${shorten(shown)} has a scope that only a plug-in of SoapUI knows. It is empty here.`);
    const why =
      isKnown &&
      path.length > 0 &&
      whyNotCompiled(path, typeof path[0] === 'string' && isJsonPath(path[0]) ? 'json' : 'xpath');
    if (why) return this.refuse(shown, `has a path that cannot be compiled. ${why.replace(/^.*?\. |\.$/g, '')}`);
    if (scoped) return this.scoped(owner.toLowerCase() || 'global', name, path, shown);
    return step ? this.ofStep(step, name, path) : this.unscoped(text, shown);
  }

  private scoped(scope: string, name: string, path: Template, shown: string): Template {
    const { all, scopes, scripted } = this.site;
    const slot = scope === 'lather' ? all.slots[Number(name)] : undefined;
    if (slot)
      return this.reference(slot.property).map((piece) =>
        typeof piece === 'string' ? piece : { ...piece, escaped: slot.escaped },
      );
    if (scope === 'mockresponse' && scopes.mockresponse && /^request$/i.test(name)) {
      const expression = withDefaultNamespaces(constantOf(path) ?? '<').replace(/(?<!\s)\s*\n\s*/g, ' ') || '/*';
      if (/[<>{}]/.test(expression)) return this.refuse(shown, 'has a path that a mock cannot take');
      return [{ variable: `request.xpath ${expression}` }];
    }
    const property = Object.hasOwn(scopes, scope) ? scopes[scope]?.get(name) : undefined;
    const isOfRun = !property || scope === 'system' || scope === 'mockresponse';
    if (scope === 'env' || (this.isLate && isOfRun))
      return this.late(this.written ?? '', property?.undeclared === false ? property.text : undefined, property);
    if (!property) return [];
    if (property.undeclared && !property.changes && !this.site.reading.scripts.mention(name)) {
      const what = outsideScopes.get(scope) ?? (scripted ? 'declared nowhere, and perhaps set by a script' : undefined);
      if (what) this.warnings.add(`${shorten(shown)} is ${what}. It is empty until you set ${property.variable}.`);
    }
    return this.part(shown, property, path);
  }

  private unscoped(name: string, shown: string): Template {
    const { steps = [], current, searchesSteps, scopes, scripted } = this.site;
    const index = current ? steps.indexOf(current) : steps.length - 1;
    const found = (searchesSteps ? steps.slice(0, index + 1) : []).findLast(
      (step) => step.properties.find(name) || (step.fields && isField(name.toLowerCase())),
    );
    // A script that is not run may have set it, which the warning below says.
    if (this.isLate && !found?.problem && !scripted) {
      const { changes = true, text = '' } = found?.properties.find(name) ?? {};
      const isKnown = !changes && !text.includes('${') && !this.site.reading.scripts.mention(name);
      const likely = isKnown ? text : undefined;
      if (this.inPassword && found?.fields && /^password$/i.test(name)) return this.ofStep(found, name);
      const holders = [found?.properties, scopes.mockresponse, scopes.mockservice, scopes.global];
      const source = holders.map((holder) => holder?.find(name)).find(Boolean);
      return this.late(this.written ?? name, name === 'projectDir' ? '.' : likely, source);
    }
    if (found) return this.ofStep(found, name);
    if (name === 'projectDir') return ['.'];
    if (name === 'currentStepIndex' && current) return [String(index)];
    if (/^(workspaceDir|currentStepRunIndex)$/.test(name)) return this.refuse(shown, 'has no equal in Lather');
    const property = scopes.mockresponse?.find(name) ?? scopes.mockservice?.find(name) ?? scopes.global?.get(name);
    if (property?.undeclared && !property.changes) {
      const origin = scripted ? 'a script may have set it' : 'it may be a global property';
      this.warnings.add(
        `${shorten(shown)} is not in the project: ${origin}. It is empty until you set ${property.variable}.`,
      );
    }
    return property ? this.reference(property) : [];
  }

  private part(shown: string, property: Property, path: Template): Template {
    if (path.length === 0) return this.reference(property);
    if (property.secret) return this.refuse(shown, 'takes a part of a secret');
    const isJson = typeof path[0] === 'string' && isJsonPath(path[0]);
    if (this.isLate && this.written) {
      if (property.problem) this.problems.add(property.problem);
      return this.late(this.written);
    }
    if (!property.changes && !isJson) return this.selected(shown, property.text, path);
    const { current } = this.site;
    if (!current) return this.refuse(shown, 'takes a part of a value that is not known before a run');
    const language = isJson ? 'jsonPath' : 'xpath';
    const { variable } = current.properties.add('part', '');
    const expression = path.map((piece) =>
      typeof piece === 'string' && path.length === 1 && !isJson ? withDefaultNamespaces(piece) : piece,
    );
    const found = `${language}(${renderScript(this.reference(property))}, ${renderScript(expression)})`;
    current.preparations.push(`variables.set(${JSON.stringify(variable)}, ${found}[0] ?? "");\n`);
    return [{ variable }];
  }

  private selected(shown: string, xml: string, path: Template): Template {
    const expression = constantOf(path);
    if (expression === undefined) return this.refuse(shown, 'has a path that is not known before a run');
    if (isJsonPath(expression)) return this.refuse(shown, 'is read with JSONPath');
    const items = xml.trim() === '' ? [] : selectIn(xml, expression);
    if (typeof items === 'string') return this.refuse(shown, `cannot be read. ${items.replace(/\.$/, '')}`);
    return this.expandValue(`${shown} ${expression}`, items[0]?.text() ?? '');
  }
}
