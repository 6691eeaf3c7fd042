import { lexicalSpace } from './lexical';
import type { SimpleType } from './model';

/**
 * The canonical spelling of a boolean, a decimal or an integer. XML Schema 1.0 puts a default into an empty element in
 * this form, so the decimal 0 becomes 0.0, which is not an integer. Any other text is left as it is.
 */
export function canonicalText(text: string, type: SimpleType | undefined): string {
  if (!type || type.itemType || type.memberTypes) return text;
  if (type.builtIn === 'boolean') return text.replace('1', 'true').replace('0', 'false');
  const number = /^([+-]?)0*(\d*)(?:\.(\d*?)0*)?$/.exec(text.trim());
  if (!number || lexicalSpace(type.builtIn).order !== 'decimal') return text;
  const [, sign, whole = '', fraction = ''] = number;
  const integer = `${sign === '-' && whole + fraction !== '' ? '-' : ''}${whole || '0'}`;
  return type.builtIn === 'decimal' ? `${integer}.${fraction || '0'}` : integer;
}
