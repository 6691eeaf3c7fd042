import { defaultEncoding } from '#shared/encoding';
import { defaultLimits } from '#shared/limits';
import { isElementMapping } from '#shared/mappings';
import type { Mapping } from '#shared/workspace/mapping';
import type { Router } from '#shared/workspace/service';
import { encodingOf, inheritedSetting, limitsOf, type Level } from '../settings/levels';

// Workspace files keep keys that Lather does not know, and those may hold anything. So all that goes into a client is
// copied by name.

export function mappingsOf(levels: readonly Level[]): Mapping[] {
  const all = levels.flatMap(({ scope }) => scope.mappings ?? []);
  return all.map((mapping): Mapping => {
    const { nilAsEmpty, encodingStyle, operation } = mapping;
    const common = { nilAsEmpty, encodingStyle, operation };
    if (isElementMapping(mapping)) return { element: mapping.element, as: mapping.as, ...common };
    const { type, codec, of, script } = mapping;
    const fields = mapping.fields?.map((field) => ({
      name: field.name,
      type: field.type,
      aliases: field.aliases,
      nilAsEmpty: field.nilAsEmpty,
    }));
    return { type, codec, of, fields, script, ...common };
  });
}

export function routerOf({ namespace, soapVersion, encodingStyle, methods }: Router): Router {
  return {
    namespace,
    soapVersion,
    encodingStyle,
    methods: methods?.map((method) => ({
      name: method.name,
      action: method.action,
      encodingStyle: method.encodingStyle,
      parameters: method.parameters?.map((each) => ({
        name: each.name,
        type: each.type,
        encodingStyle: each.encodingStyle,
      })),
    })),
  };
}

/** The settings that shape a message. None of them can hold a secret, an address or a path. */
export function settingsOf(levels: readonly Level[]): object | undefined {
  const addressing = inheritedSetting(levels, 'addressing')?.value;
  return changedFrom(
    {},
    {
      encoding: changedFrom(defaultEncoding, encodingOf(levels)),
      addressing: addressing && { version: addressing.version, mustUnderstand: addressing.mustUnderstand },
      mtom: inheritedSetting(levels, 'mtom')?.value,
      dime: inheritedSetting(levels, 'dime')?.value,
      charset: inheritedSetting(levels, 'charset')?.value,
      limits: changedFrom(defaultLimits, limitsOf(levels)),
    },
  );
}

function changedFrom(defaults: object, values: object): object | undefined {
  const usual = new Map(Object.entries(defaults));
  const changed = Object.entries(values).filter(([key, value]) => value !== usual.get(key));
  return changed.length > 0 ? Object.fromEntries(changed) : undefined;
}
