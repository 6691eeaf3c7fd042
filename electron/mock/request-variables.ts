import { remember } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { headerValue } from '#shared/http';
import { parsePath, type JsonValue, type PathStep } from '#shared/values';
import type { Variable } from '../settings/expand';
import { dereference, valueAt, type Value } from '../soap/message/value';
import { contentXml } from '../soap/message/content-xml';
import { exactValue, exactValues } from '../soap/message/exact-message';
import { referenceIn } from '../soap/message/referents';
import type { XPathItem, evaluateXPath } from '../soap/xml/xpath';
import type { GroovyCall } from './groovy-call';
import type { Mock } from './model';
import { actionOf, type MockRequest } from './request';
import type { ScriptState } from './script-state';
import { carriedText, ownerOfCarried } from '../exchange/carried';

/** What is needed to choose and write one response. */
export interface ResponseContext {
  request: MockRequest;
  variables: RequestVariables;
  state: ScriptState;
  log: string[];
  groovy?: GroovyCall;
  /** A Groovy script has failed on this line. With no response, it is the dispatch script. */
  onScriptFailure?: (line: number, response: string | undefined) => void;
}

/** The parsed paths of the variable names that each mock uses, so that each name is parsed once. */
const paths = new WeakMap<Mock, Map<string, PathStep[]>>();

/**
 * The mock's variables, overlaid with the `request.…` names and with those that its scripts set.
 * The overlaid ones are not templates, so a client's text is never expanded again.
 */
export class RequestVariables extends Map<string, Variable> {
  constructor(
    private readonly request: MockRequest,
    private readonly evaluate: typeof evaluateXPath | undefined,
  ) {
    super();
  }

  override get(name: string): Variable | undefined {
    const own = super.get(name);
    if (own) return own;
    if (!name.startsWith('request.')) return this.request.mock.variables.get(name);
    const owner = ownerOfCarried(name);
    if (owner === undefined) return { value: this.textOf(name) };
    const value = this.decoded(owner)?.value;
    return { value: value ? carriedText(this.written(value), value, this.request.message) : '' };
  }

  select(expression: string): XPathItem[] {
    if (!this.evaluate) throw new LatherError('usage', 'The mock has no XPath to evaluate.', 'Deploy it again.');
    const items = this.evaluate(this.request.received.envelope.root, expression);
    const [first] = items;
    const { element } = first ?? {};
    const isReference = element && (referenceIn(element, true) ?? referenceIn(element, false)) !== undefined;
    // A client may send any value as a reference, and a mock must answer the same either way.
    const resolved = first?.isTrue && !isReference ? undefined : this.request.withReferentsInPlace();
    return resolved ? this.evaluate(resolved, expression) : items;
  }

  /** For `request.values.…` and `request.headers.…`: the value, if the request has it. Undefined for other names. */
  decoded(name: string): { value?: Value } | undefined {
    const known = remember(paths, this.request.mock, () => new Map<string, PathStep[]>());
    const [subject, part, ...path] = remember(known, name, () => parsePath(name));
    if (subject !== 'request' || (part !== 'values' && part !== 'headers')) return undefined;
    const found = valueAt(this.request.message[part], path);
    return { value: found && dereference(found) };
  }

  /** A value of the request in the form that is written back with the same meaning. */
  exact(value: Value): JsonValue {
    const { message } = this.request;
    const options = { keepsText: true, omitsSoapAttributes: true, attachment: (id: string) => this.base64Of(id) };
    return value === message.values ? exactValues(message, options) : exactValue(value, message, options);
  }

  private base64Of(id: string): string | undefined {
    const part = this.request.received.unpacked.attachments.find(({ contentId }) => contentId === id);
    return part?.bytes.toString('base64');
  }

  /** A value that the request lacks gives an empty text, because an optional parameter may be left out. */
  private textOf(name: string): string {
    const { received } = this.request;
    const decoded = this.decoded(name);
    if (decoded) return decoded.value ? this.written(decoded.value) : '';
    if (name === 'request.operation') return this.request.name;
    if (name === 'request.action') return actionOf(received);
    if (name.startsWith('request.http.'))
      return headerValue(received.headers, name.slice('request.http.'.length)) ?? '';
    const expression = /^request\.xpath\s+(.+)/s.exec(name)?.[1];
    if (expression) return this.select(expression)[0]?.text() ?? '';
    throw new LatherError(
      'unknown-variable',
      `{{${name}}} is no part of a request.`,
      'Write request.values.PATH, request.headers.PATH, request.http.NAME or request.xpath EXPRESSION.',
    );
  }

  private written(value: Value): string {
    if (value.kind === 'simple') return value.text;
    if (value.kind === 'attachment') return this.base64Of(value.contentId) ?? '';
    return contentXml(value, this.request.message);
  }
}
