// The parts of an imported request that SoapUI keeps apart: its parameters, its endpoint, and what transfers change.
import { getOwn } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { placeholdersIn } from '#shared/templates';
import type { HttpHeader } from '#shared/workspace/scope';
import type { Call } from '../exchange/call';
import type { Item } from './project';
import type { Stage } from './stage';

export const variableIn = (text = ''): string | undefined => placeholdersIn(text)[0]?.name;

/** How the request sends the parameter of this name. Undefined if it has none. */
export function parameterUse({ properties }: Item, name: string): string | undefined {
  return Object.entries(properties?.parameters ?? {}).find(([each]) => each.toLowerCase() === name.toLowerCase())?.[1];
}

export function requirePlaceFor(item: Item, name: string, value: string | null | undefined): void {
  if (!value || parameterUse(item, name) !== 'unsent') return;
  const message = `The parameter ${name} of ${item.name} is empty in the project, so the request has no place for its value.`;
  throw new LatherError('script', message, 'Give it a value in the project.');
}

/** An optional parameter that has been set during the run is sent only if it has a value. */
export function withParameters(stage: Stage, call: Call): Call {
  const { parameters, properties } = stage.step.properties ?? {};
  if (!parameters || !call.plain) return call;
  const variables = stage.variables();
  const optional = new Set(
    Object.keys(parameters).flatMap((name) => (parameters[name] === 'optional' ? (properties?.[name] ?? []) : [])),
  );
  const switched = (line: HttpHeader): HttpHeader => {
    const name = optional.has(line.value) ? variableIn(line.value) : undefined;
    if (name === undefined) return line;
    const { value = '', template } = variables.get(name) ?? {};
    return template && !stage.session.written.has(name) ? line : { ...line, enabled: value !== '' };
  };
  const levels = call.levels.map((level) =>
    level.layer === 'request'
      ? { ...level, scope: { ...level.scope, httpHeaders: level.scope.httpHeaders?.map(switched) } }
      : level,
  );
  return { ...call, levels, plain: { ...call.plain, query: call.plain.query?.map(switched) } };
}

/** An address as the endpoint and what follows it. If the address has been edited, the endpoint ends after the host. */
export function splitAddress({ properties }: Item, address: string): [endpoint: string, rest: string] {
  const known = properties?.endpoint;
  if (known === undefined) return [address, ''];
  const isKnown = known !== '' && address.startsWith(known);
  const { length } = isKnown ? known : (/^(\w+:\/\/)?[^/?;]*/.exec(address)?.[0] ?? '');
  return [address.slice(0, length), address.slice(length)];
}

/** The address with the endpoint that a script has set, which may have `{names}` of parameters in it. */
export function addressWith(item: Item, address: string, endpoint: string): string {
  const [, rest] = splitAddress(item, address);
  const start = endpoint.replace(
    /(?<![{$])\{([^{}]+)\}/g,
    (written, name: string) => getOwn(item.properties?.properties ?? {}, name) ?? written,
  );
  if (rest.startsWith('/')) return start.replace(/\/$/, '') + rest;
  return start + rest.replace(/^[?&]/, start.includes('?') ? '&' : '?');
}

/** The variable that holds all of a field, because transfers change it. */
export const transferredVariable = ({ properties }: Item, field: string): string | undefined =>
  variableIn(properties?.transferred?.[field]);

/** The field as transfers and scripts have left it. `written` is what a script last gave it. */
export function transferredText(stage: Stage, item: Item, field: string, written?: string): string | undefined {
  const name = transferredVariable(item, field);
  const variable = name === undefined ? undefined : stage.variables().get(name);
  const own = stage.project.folders.get(item.parent?.id ?? '')?.variables;
  const text = variable?.value ?? getOwn(own ?? {}, name ?? '');
  if (name === undefined || text === undefined) return undefined;
  const known = new Set(placeholdersIn(written ?? '').map((each) => each.name));
  const foreign = variable && !variable.template && placeholdersIn(text).some((each) => !known.has(each.name));
  if (foreign) {
    const message = `A transfer has put a text with double braces into the ${field} of ${item.name}, which would be read as a variable.`;
    throw new LatherError('script', message, 'Set that value with the script.');
  }
  const markers = field === 'request' ? (item.properties?.markers ?? {}) : {};
  return text.replace(/\[value \d+ of the request\]/g, (marker) => getOwn(markers, marker) ?? marker);
}

export function requireTransferPlaces(item: Item, text: string): void {
  if (item.properties?.places?.every((place) => text.includes(place)) ?? true) return;
  const message = `The new request of ${item.name} lacks the variables that its transfers set, so their values would not be sent.`;
  throw new LatherError('script', message, 'Change the text that requestContent gives, and keep its variables.');
}
