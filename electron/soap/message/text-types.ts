import type { SimpleType } from '../xsd/model';

export function isNameType({ builtIn }: SimpleType): boolean {
  return builtIn === 'QName' || builtIn === 'NOTATION';
}

/** Whether a value of the type can be, or can hold, a name with a prefix. */
export function mayHoldNames(type: SimpleType): boolean {
  const parts = type.itemType ? [type.itemType] : (type.memberTypes ?? []);
  return isNameType(type) || parts.some(mayHoldNames);
}

/** The type of the items of a list, or of the first list in a union. */
export function listItemType(type: SimpleType): SimpleType | undefined {
  return type.itemType ?? type.memberTypes?.map(listItemType).find(Boolean);
}
