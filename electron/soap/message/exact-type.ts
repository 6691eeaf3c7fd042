import type { JsonValue } from '#shared/values';
import { typeExpression } from '../mapping/mapped-type';
import { clark, formatName, isEncodingNamespace, namespaces } from '../xml/names';
import { anyType, encodedArray, vectorType, withRanks } from '../xsd/built-in-types';
import { isOpen, isSameType, type Type } from '../xsd/model';
import { readArrayHeader } from './array-header';
import type { Reading } from './exact-content';
import { inferType } from './infer-type';
import type { ArrayValue, Value } from './value';

/** Whether nothing but the message can say what type a value in this place has. */
export const isFreePlace = (declared: Type | undefined): boolean => !declared || declared === anyType;

/** The type that the message gives the value, where it gives one that says anything. */
export function namedType({ type, typedBy }: Value): Type | undefined {
  return (typedBy === 'xsi:type' || typedBy === 'array') && type !== anyType ? type : undefined;
}

const isBuiltIn = ({ name }: Type): boolean =>
  name !== undefined && (name.namespace === namespaces.xsd || isEncodingNamespace(name.namespace));

/** SOAP encoding has a second name for each built-in type, and old stacks name a restricted type by its base. */
function isAlike(named: Type, other: Type, encoded: boolean): boolean {
  if (isSameType(named, other)) return true;
  return (
    encoded && named.kind === 'simple' && other.kind === 'simple' && isBuiltIn(named) && named.builtIn === other.builtIn
  );
}

/** The `$type` that `json` needs so that it is written with the value's type, if it needs one. */
export function typeToName(
  value: Value,
  declared: Type | undefined,
  json: JsonValue,
  { encoded }: Reading,
): string | undefined {
  const named = namedType(value);
  if (!named) return undefined;
  const isScalar = json !== null && typeof json !== 'object';
  const isInferred = json !== null && (encoded || (declared !== undefined && isScalar));
  const unaided = isFreePlace(declared) ? isInferred && inferType(json, () => anyType) : declared;
  if (unaided && isAlike(named, unaided, encoded)) return undefined;
  return value.kind === 'struct' && value.derived ? clark(value.derived) : typeExpression(named, formatName);
}

/** The type that an array is to be written as: the declared one, unless the message says more. */
export function arrayTypeOf(value: ArrayValue, declared: Type | undefined, { registry }: Reading): Type {
  const header = readArrayHeader(value.element);
  const dimensions = header?.sizes.length ?? 1;
  const shape = declared?.kind === 'complex' ? declared.array : undefined;
  if (value.type && isSameType(value.type, vectorType)) return value.type;
  if (declared && shape?.dimensions === dimensions && (!isOpen(shape.itemType) || !header?.itemTypeName))
    return declared;
  const name = header?.itemTypeName;
  if (!header || !name) {
    const own = value.type?.kind === 'complex' ? value.type.array : undefined;
    return own ? withRanks(() => own.itemType, `[${','.repeat(dimensions - 1)}]`) : encodedArray;
  }
  const item = registry.type(name) ?? { ...anyType, name, missing: true };
  return withRanks(() => item, `${header.itemRanks}[${','.repeat(dimensions - 1)}]`);
}

/** The `$type` that an array of this type needs, if it needs one. */
export function arrayTypeToName(type: Type, declared: Type | undefined, json: JsonValue): string | undefined {
  const shapeOf = (each: Type): string | undefined =>
    typeExpression(isSameType(each, vectorType) ? each : { ...each, name: undefined }, formatName);
  // An item's own $type would lead the inference astray, so such items count as having no common type.
  const unaided = declared && !isFreePlace(declared) ? declared : inferType(json, () => vectorType);
  return type === declared || shapeOf(type) === shapeOf(unaided) ? undefined : shapeOf(type);
}
