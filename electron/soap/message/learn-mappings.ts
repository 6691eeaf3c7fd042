import type { Mapping, TypeMapping } from '#shared/workspace/mapping';
import { typeExpression } from '../mapping/mapped-type';
import type { MappingRegistry } from '../mapping/registry';
import { formatName, isEncodingNamespace } from '../xml/names';
import { builtInType } from '../xsd/built-in-types';
import { typeLabel } from '../xsd/model';
import type { DecodedMessage } from './decode-message';
import { dereference, membersOf, type Value } from './value';

/** The mappings that would give an untyped message the types that this one states for itself. */
export function learnMappings(message: DecodedMessage, registry: MappingRegistry): Mapping[] {
  const types = new Map<string, TypeMapping>();
  const elements = new Map<string, Mapping>();
  const operation = message.operationName ?? undefined;
  const seen = new Set<Value>();

  const expressionOf = (value: Value): string | undefined => {
    const { type } = value;
    if (!type || value.typedBy === 'none' || /^(anyType|Struct)$/.test(typeLabel(type))) return undefined;
    if (type.kind === 'simple' && type.name && isEncodingNamespace(type.name.namespace)) return `xsd:${type.builtIn}`;
    if (value.kind === 'array' && value.repeated) return undefined;
    const expression = typeExpression(type, formatName);
    // An array may name an item type of which it holds no item.
    const item = type.kind === 'complex' ? (type.array?.itemType ?? type) : undefined;
    if (item?.kind === 'complex' && item.missing && item.name && !types.has(formatName(item.name))) {
      const named = formatName(item.name);
      types.set(
        named,
        value.kind === 'simple'
          ? { type: named, codec: 'simple', of: 'xsd:string' }
          : { type: named, codec: 'struct', fields: [] },
      );
    }
    return expression;
  };

  const pending = [message.values, message.headers].map((root) => ({ value: root as Value, named: false }));
  for (const { value, named } of pending) {
    // A codec's result says nothing about the message, and a learned mapping must not replace that codec.
    if (registry.scriptMapping(value.type)) continue;
    const name = value.kind === 'struct' ? value.type?.name : undefined;
    const own = name && !builtInType(name) && !registry.schemas?.type(name) ? formatName(name) : undefined;
    const struct = own
      ? (types.get(own) ?? { ...registry.typeMapping(name), type: own, codec: 'struct' as const })
      : undefined;
    if (own && struct) types.set(own, struct);

    for (const [step, member] of membersOf(value)) {
      const target = member && dereference(member);
      if (!target) continue;
      const expression = expressionOf(target);
      const stated = target.typedBy === 'xsi:type' || target.typedBy === 'array';
      if (typeof step === 'string' && value.kind === 'struct' && !/^[@#]/.test(step)) {
        const field = struct?.fields?.find((each) => each.name === step);
        if (struct && !field?.type)
          struct.fields = [
            ...(struct.fields ?? []).filter((each) => each !== field),
            { ...field, name: step, ...(expression ? { type: expression } : {}) },
          ];
        // Generated names such as s-gensym3 change on every call, so there is nothing to learn about them.
        else if (!named && !struct && expression && stated && !/gensym|^Array$/.test(step))
          elements.set(step, { element: step, as: expression, operation });
      }
      if (!seen.has(target))
        pending.push({ value: target, named: target.kind === 'struct' && expression !== undefined });
      seen.add(target);
    }
  }
  return [...types.values(), ...elements.values()];
}
