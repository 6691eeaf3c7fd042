import { replacesCheck } from '#shared/checks';
import { resolveEncoding, type EncodingOptions } from '#shared/encoding';
import { defaultLimits, type Limits } from '#shared/limits';
import type { Check } from '#shared/workspace/checks';
import type { TlsSettings } from '#shared/workspace/connection';
import type { Capture, HttpHeader, Scope, Settings, SoapHeader } from '#shared/workspace/scope';
import { MappingRegistry } from '../soap/mapping/registry';
import { clark } from '../soap/xml/names';
import { readMessageXml } from '../soap/xml/read-message';
import type { SchemaSet } from '../soap/xsd/schema-set';

/** One step of inheritance. A call's levels run from the workspace in to the request. */
export interface Level {
  layer: 'workspace' | 'service' | 'folder' | 'request';
  name: string;
  /** The workspace file that it comes from. */
  id?: string;
  scope: Scope;
}

export interface Inherited<Value> {
  value: Value;
  level: Level;
}

export const defaultTimeout = 60;

/** A setting from the innermost level that sets it. */
export function inheritedSetting<Key extends keyof Settings>(
  levels: readonly Level[],
  key: Key,
): Inherited<NonNullable<Settings[Key]>> | undefined {
  for (const level of [...levels].reverse()) {
    const value = level.scope.settings?.[key];
    if (value !== undefined && value !== null) return { value, level };
  }
  return undefined;
}

export function timeoutOf(levels: readonly Level[]): number {
  return inheritedSetting(levels, 'timeout')?.value ?? defaultTimeout;
}

export function limitsOf(levels: readonly Level[]): Limits {
  const limit = (key: keyof Limits): number =>
    levels.map(({ scope }) => scope.settings?.limits?.[key]).findLast((value) => value !== undefined) ??
    defaultLimits[key];
  return {
    messageMegabytes: limit('messageMegabytes'),
    definitionMegabytes: limit('definitionMegabytes'),
    definitionDocuments: limit('definitionDocuments'),
    nestingLevels: limit('nestingLevels'),
    redirects: limit('redirects'),
    scriptSeconds: limit('scriptSeconds'),
    scriptMegabytes: limit('scriptMegabytes'),
    checkSeconds: limit('checkSeconds'),
    groovySeconds: limit('groovySeconds'),
  };
}

/** The innermost client certificate, with the authorities and the opted-in endpoints of every level. */
export function tlsOf(levels: readonly Level[]): TlsSettings {
  const all = levels.map(({ scope }): TlsSettings => scope.settings?.tls ?? {});
  const { certificate, key, passphrase } =
    all.findLast((each) => each.certificate !== undefined) ?? all.findLast((each) => each.passphrase) ?? {};
  const joined = (list: 'authorities' | 'unverified' | 'oldProtocols'): string[] =>
    all.flatMap((each) => each[list] ?? []);
  const systemAuthorities = all.findLast((each) => each.systemAuthorities !== undefined)?.systemAuthorities;
  return {
    certificate,
    key,
    passphrase,
    systemAuthorities,
    authorities: joined('authorities'),
    unverified: joined('unverified'),
    oldProtocols: joined('oldProtocols'),
  };
}

export function encodingOf(levels: readonly Level[]): EncodingOptions {
  return resolveEncoding(levels.map(({ scope }) => scope.settings?.encoding));
}

/** An entry replaces those of outer levels that have its key, which is also how one is turned off further in. */
function merge<Entry>(
  levels: readonly Level[],
  entriesOf: (scope: Scope) => Entry[] | undefined,
  keyOf: (entry: Entry) => string,
): Inherited<Entry>[] {
  return levels.reduce<Inherited<Entry>[]>((outer, level) => {
    const own = entriesOf(level.scope) ?? [];
    const keys = new Set(own.map(keyOf));
    return [...outer.filter(({ value }) => !keys.has(keyOf(value))), ...own.map((value) => ({ value, level }))];
  }, []);
}

export function httpHeadersOf(levels: readonly Level[]): Inherited<HttpHeader>[] {
  return merge(
    levels,
    (scope) => scope.httpHeaders?.filter(({ name }) => name.trim() !== ''),
    ({ name }) => name.trim().toLowerCase(),
  );
}

/** The Clark name of the header's element. */
export function soapHeaderName({ xml }: SoapHeader): string {
  const { root } = readMessageXml(xml.trim());
  return root ? clark(root) : xml;
}

export function soapHeadersOf(levels: readonly Level[], operation: string | undefined): Inherited<SoapHeader>[] {
  const applicable = (scope: Scope): SoapHeader[] | undefined =>
    scope.soapHeaders?.filter(({ xml, except }) => xml.trim() !== '' && !except?.includes(operation ?? ''));
  return merge(levels, applicable, soapHeaderName);
}

export function capturesOf(levels: readonly Level[]): Inherited<Capture>[] {
  return merge(
    levels,
    (scope) => scope.captures,
    ({ variable }) => variable,
  );
}

export interface InheritedCheck extends Inherited<Check> {
  /** Its place in its level's list. */
  index: number;
}

/** The result includes checks that are turned off, since that is how an inherited check is dropped. */
export function checksOf(levels: readonly Level[]): InheritedCheck[] {
  return levels.reduce<InheritedCheck[]>((outer, level) => {
    const own = level.scope.checks ?? [];
    const kept = outer.filter(({ value }) => !own.some((check) => replacesCheck(check, value)));
    return [...kept, ...own.map((value, index) => ({ value, level, index }))];
  }, []);
}

/** A call's own stack of mappings. Those for one operation lie above the rest of their level. */
export function registryOf(
  levels: readonly Level[],
  schemas: SchemaSet | undefined,
  operation: string | undefined,
): MappingRegistry {
  return levels.reduce(
    (registry, { layer, scope: { mappings = [] } }) => {
      const general = mappings.filter((mapping) => mapping.operation === undefined);
      const specific = mappings.filter((mapping) => mapping.operation !== undefined && mapping.operation === operation);
      return registry.with(layer, general).with(layer === 'service' ? 'operation' : layer, specific);
    },
    new MappingRegistry(schemas, [], limitsOf(levels)),
  );
}
