import type { Encoder } from './encoder';
import { isInputObject, scalarText, type InputObject, type InputValue } from './input-value';

/** What a value of the JSON form says about its element, apart from its content. */
export interface InputParts {
  /** The content alone where the value has `$value` or is nil. Otherwise the value as it was given. */
  content: InputValue;
  /** The attributes beside a `$value`. */
  attributes?: InputObject;
  id?: string;
  prefixes?: Map<string, string>;
  /** The size of each dimension of an array, which an array with no rows cannot show. */
  sizes?: number[];
}

const describing = new Set(['$type', '$id', '$xmlns', '$sizes']);

/** Whether a key says something about the element, and is not content. */
export const isDescribing = (key: string): boolean => describing.has(key);

export function partsOf(encoder: Encoder, given: InputValue, path: string): InputParts {
  if (!isInputObject(given)) return { content: given };
  for (const key of ['$type', '$id', '$ref', '$xml']) {
    if (given[key] !== undefined && typeof given[key] !== 'string')
      encoder.misfit(path, `has a "${key}" that is not a text`, 'Write it in "quotes".');
  }
  const parts: InputParts = {
    content: given,
    id: typeof given.$id === 'string' ? given.$id : undefined,
    prefixes: given.$xmlns === undefined ? undefined : prefixesOf(encoder, given.$xmlns, path),
    sizes: given.$sizes === undefined ? undefined : sizesOf(encoder, given, path),
  };
  const holder = given['#text'] === null ? '#text' : ['$value', '$ref', '$xml'].find((key) => given[key] !== undefined);
  if (!holder) return parts;

  const entries = Object.entries(given).filter(([key, member]) => member !== undefined && !isDescribing(key));
  const isNilReference = given.$value === null && given.$ref !== undefined;
  for (const [key] of entries) {
    if (key !== holder && !key.startsWith('@') && !(isNilReference && key === '$ref'))
      encoder.misfit(path, `has "${key}" beside "${holder}", which gives the whole content`, 'Give one of the two.');
  }
  const attributes = Object.fromEntries(entries.filter(([key]) => key.startsWith('@')));
  const isInner = holder === '$value' || holder === '#text';
  return { ...parts, attributes, content: isInner ? (given[holder] ?? null) : given };
}

function sizesOf(encoder: Encoder, { $sizes, $value }: InputObject, path: string): number[] | undefined {
  const texts = Array.isArray($sizes) ? $sizes.map((size) => scalarText(size) ?? '') : [''];
  if (Array.isArray($value) && texts.every((text) => /^\d+$/.test(text))) return texts.map(Number);
  const hint = 'Write {"$sizes": [0, 2], "$value": []}.';
  encoder.misfit(path, 'has a "$sizes" that is not a list of whole numbers beside an array', hint);
  return undefined;
}

function prefixesOf(encoder: Encoder, given: InputValue, path: string): Map<string, string> {
  const prefixes = new Map<string, string>();
  const entries = isInputObject(given) ? Object.entries(given) : [];
  for (const [prefix, namespace] of entries) if (typeof namespace === 'string') prefixes.set(prefix, namespace);
  if (!isInputObject(given) || prefixes.size < entries.length)
    encoder.misfit(
      path,
      'has a "$xmlns" that does not give a namespace for each prefix',
      'Write {"p": "urn:example"}.',
    );
  return prefixes;
}
