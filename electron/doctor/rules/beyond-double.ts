import type { Value } from '../../soap/message/value';
import { lexicalSpace } from '../../soap/xsd/lexical';
import type { Rule } from '../rule';

const digitsOf = (number: string): string => number.replace(/e.*|\D/gi, '').replace(/^0+|(?<!0)0+$/g, '');

function isRounded(value: Value): boolean {
  if (value.kind !== 'simple' || value.text.length < 16 || !value.textType) return false;
  return (
    lexicalSpace(value.textType.builtIn).order === 'decimal' &&
    digitsOf(String(Number(value.text))) !== digitsOf(value.text)
  );
}

export const beyondDouble: Rule = {
  name: 'beyond-double',
  title: 'A number has more digits than a double holds',
  breaks: ['JavaScript clients', 'spreadsheets'],
  inMessage: ({ accessors }) =>
    accessors()
      .filter(({ value }) => isRounded(value))
      .slice(0, 1)
      .map(({ element, value }) => ({
        at: element,
        severity: 'info',
        message: `${element.local} has more digits than a double holds. A client that reads numbers as JavaScript does gets ${Number(value.element.text)}.`,
      })),
};
