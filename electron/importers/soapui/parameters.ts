// The parameters of an HTTP or REST step are its properties, which transfers and scripts read and set.
import { setOwn } from '#shared/collections';
import type { XmlElement } from '../../soap/xml/element';
import { flagAt } from './config';
import { sendsBody } from './http-step';
import type { Parameter, Resource } from './rest-resources';
import type { Site, TestStep } from './site';

/** SoapUI leaves out a parameter that has no value, unless it is required. */
export const isNeeded = ({ isRequired, style }: Parameter): boolean => isRequired || style === 'TEMPLATE';

export function declareParameters(step: TestStep, call: XmlElement, resource: Resource | undefined, site: Site): void {
  const { all, reading } = site;
  const isForm = sendsBody(resource?.method ?? '') && flagAt(call, 'postQueryString');
  for (const parameter of resource?.parameters ?? []) {
    const { name, value, style, isEncoded } = parameter;
    if (!name || !(reading.scripts.areThere || all.isTarget(step.name, name))) continue;
    const { changes } = step.properties.declare([[name, value]]).get(name);
    // Only a line of its own can be switched on and off. Any other parameter is a part of a text.
    const isLine = step.file.kind === 'http' && (style === 'HEADER' || (style === 'QUERY' && !isForm && !isEncoded));
    const hasPlace = step.file.kind === 'http' ? value !== '' || changes || isNeeded(parameter) : value !== '';
    const fixed = hasPlace ? 'sent' : 'unsent';
    step.origin.parameters ??= {};
    setOwn(step.origin.parameters, name, isLine && !isNeeded(parameter) ? 'optional' : fixed);
  }
}

/** Puts each parameter's property in the place of its value. */
export function withProperties(parameters: readonly Parameter[], { current, all }: Site): Parameter[] {
  return parameters.map((parameter) => {
    const use = current?.origin.parameters?.[parameter.name];
    const property = use && use !== 'unsent' ? current.properties.find(parameter.name) : undefined;
    if (!current || !property) return parameter;
    const isOff = use === 'optional' && parameter.value === '' && !all.isTarget(current.name, parameter.name);
    return { ...parameter, value: all.slotFor(property, false), isOff };
  });
}
