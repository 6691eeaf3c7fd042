import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import { attributeAt, flagAt, nameOf, textAt, type Config } from './config';

export interface Parameter {
  name: string;
  value: string;
  style: string;
  isRequired: boolean;
  /** The value is percent-encoded already. */
  isEncoded: boolean;
  /** It is not sent until a script gives it a value. */
  isOff?: boolean;
}

/** What a request takes from its definition: for a REST step, from its service, its resources and its method. */
export interface Resource {
  method: string;
  /** It follows the endpoint, and may have `{names}` in it. */
  path: string;
  parameters: Parameter[];
}

function parametersIn(holder: Config, valueOf: (parameter: XmlElement) => string): Parameter[] {
  return childrenNamed(child(holder, 'parameters'), 'parameter').map((each) => ({
    name: textAt(each, 'name'),
    value: valueOf(each) || textAt(each, 'default'),
    style: textAt(each, 'style').trim() || 'QUERY',
    isRequired: flagAt(each, 'required'),
    isEncoded: flagAt(each, 'disableUrlEncoding'),
  }));
}

export function httpResource(call: XmlElement): Resource {
  const parameters = parametersIn(call, (each) => textAt(each, 'value'));
  return { method: attributeAt(call, 'method') || 'GET', path: '', parameters };
}

const joinPaths = (paths: readonly string[]): string =>
  paths.reduce((whole, path) => (path ? `${whole.replace(/\/$/, '')}/${path.replace(/^\//, '')}` : whole), '');

/** Every resource, each with those around it before it. */
function chainsIn(holder: XmlElement, outer: XmlElement[] = []): XmlElement[][] {
  return childrenNamed(holder, 'resource').flatMap((each) => [[...outer, each], ...chainsIn(each, [...outer, each])]);
}

/** Undefined if the project does not define the step's resource or its method. */
export function restResource(root: XmlElement, config: Config, call: XmlElement): Resource | undefined {
  const service = childrenNamed(root, 'interface').find((each) => nameOf(each) === attributeAt(config, 'service'));
  const wanted = joinPaths([attributeAt(config, 'resourcePath')]);
  const entries = childrenNamed(child(call, 'parameters'), 'entry');
  const valueOf = (parameter: XmlElement): string =>
    attributeAt(
      entries.find((entry) => attributeAt(entry, 'key') === textAt(parameter, 'name')),
      'value',
    );
  const order = childrenNamed(child(call, 'parameterOrder'), 'entry').map(({ text }) => text);
  const rankOf = ({ name }: Parameter): number => (order.includes(name) ? order.indexOf(name) : order.length);
  for (const chain of service ? chainsIn(service) : []) {
    const paths = chain.map((each) => attributeAt(each, 'path'));
    const path = joinPaths([attributeAt(service, 'basePath'), ...paths]);
    const method = childrenNamed(chain.at(-1), 'method').find(
      (each) => nameOf(each) === attributeAt(config, 'methodName'),
    );
    if (!method || (path !== wanted && joinPaths(paths) !== wanted)) continue;
    // A parameter further in replaces one of the same name.
    const all = [...chain, method].flatMap((holder) => parametersIn(holder, valueOf));
    const parameters = [...new Map(all.map((each) => [each.name, each])).values()].sort(
      (a, b) => rankOf(a) - rankOf(b),
    );
    return { method: attributeAt(method, 'method') || 'GET', path, parameters };
  }
  return undefined;
}
