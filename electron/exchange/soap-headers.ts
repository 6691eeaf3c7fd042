import { LatherError } from '#shared/errors';
import { placeholdersIn } from '#shared/templates';
import type { SoapHeader } from '#shared/workspace/scope';
import { expand } from '../settings/expand';
import { soapHeaderName, soapHeadersOf, type Inherited } from '../settings/levels';
import type { HeaderBlock } from '../soap/message/add-headers';
import { parseName } from '../soap/xml/names';
import type { Call } from './call';
import { restoreCarried } from './restore-carried';

type HeaderSources = Pick<Call, 'levels' | 'operation' | 'variables'>;

export const localNameOf = (header: SoapHeader): string => parseName(soapHeaderName(header)).local;

/** The SOAP header that a capture's path starts at. */
export const headerOfPath = (path: string): string => /^[^.[]*/.exec(path)?.[0] ?? '';

/**
 * Whether this is a session header that has no session yet, and that the operation does not ask for. A session header is
 * an inherited one whose level captures its values from the response header of the same name.
 */
function canGoWithout({ value, level }: Inherited<SoapHeader>, { operation, variables }: HeaderSources): boolean {
  if (!operation || !variables || level.layer === 'request') return false;
  const unset = placeholdersIn(value.xml).filter(({ name }) => variables.get(name)?.value === undefined);
  const captures = level.scope.captures?.filter(({ variable }) => unset.some(({ name }) => name === variable)) ?? [];
  if (captures.length === 0) return false;
  const name = localNameOf(value);
  if (!captures.some(({ from, path }) => from === 'headers' && headerOfPath(path) === name)) return false;
  const { input, responseUnknown, broken } = operation.messages();
  // With no contract to go by, the header may well be needed.
  return !responseUnknown && !broken && !input.headers.some(({ element }) => element.name.local === name);
}

function enabledHeaders({ levels, operation }: HeaderSources): Inherited<SoapHeader>[] {
  return soapHeadersOf(levels, operation?.name).filter(({ value }) => value.enabled !== false);
}

export function headersLeftOut(call: HeaderSources): Inherited<SoapHeader>[] {
  return enabledHeaders(call).filter((header) => canGoWithout(header, call));
}

function expandHeader({ value, level }: Inherited<SoapHeader>, { variables, operation, registry }: Call): HeaderBlock {
  try {
    const role = value.role && expand(value.role, variables, 'text');
    const template = restoreCarried(value.xml, variables, { registry, layout: () => operation?.messages().input });
    return { ...value, xml: expand(template, variables, 'xml'), role };
  } catch (error) {
    if (!(error instanceof LatherError)) throw error;
    // A line of the header's own text would be taken for a line of the envelope.
    throw new LatherError(error.code, error.message, error.hint, {
      variable: error.place.variable,
      header: localNameOf(value),
      file: level.layer === 'request' ? undefined : level.id,
    });
  }
}

/** The SOAP headers to add to a call, with their variables filled in. */
export function headerBlocksOf(call: Call): HeaderBlock[] {
  return enabledHeaders(call)
    .filter((header) => !canGoWithout(header, call))
    .map((header) => expandHeader(header, call));
}
