import { LatherError } from '#shared/errors';
import { placeholdersIn, type Placeholder } from '#shared/templates';
import { escapeAttribute, escapeCdata, escapeText } from '../soap/xml/escape';
import { Source } from '../soap/xml/source';
import { suggestion } from '../soap/xml/suggestion';
import { builtInValue } from './built-in-variables';
import { contextsIn } from '../soap/xml/scan';

export interface Variable {
  /** Absent for one that is declared but has no value yet. */
  value?: string;
  /** The user wrote the value, so it may name other variables. What a server sent never does. */
  template?: boolean;
  secret?: boolean;
  /** For one whose every use has a value of its own. */
  next?: () => string | undefined;
  /** What the user can do if it has no value. */
  hint?: string;
}

export type Variables = ReadonlyMap<string, Variable>;

/** Where a value lands, which decides how it is escaped. */
export type TextKind = 'xml' | 'address' | 'text' | 'xpath' | 'pattern' | 'json' | 'jsonpath' | 'form';

export function expand(
  text: string,
  variables: Variables | undefined,
  place: TextKind,
  within: readonly string[] = [],
): string {
  if (!variables || !text.includes('{{')) return text;
  return fill(text, slotsIn(text, place), variables, place, { names: within, count: { expansions: 0 } });
}

/** For a text that is expanded many times: its placeholders are found once. */
export function compile(text: string, place: TextKind): (variables: Variables) => string {
  const slots = slotsIn(text, place);
  return (variables) => fill(text, slots, variables, place, { names: [], count: { expansions: 0 } });
}

interface Slot {
  placeholder: Placeholder;
  /** Absent where it depends on the values before it. */
  escape?: Escape;
}

function slotsIn(text: string, place: TextKind): Slot[] {
  const context = contextsFor[place]?.(text);
  return placeholdersIn(text)
    .map((placeholder) => ({ placeholder, escape: context?.(placeholder.start) }))
    .filter(({ escape }) => !context || escape);
}

/** The slots of a variable's own value. In an attribute or in CDATA, they all take the escape of the outer slot. */
function slotsWithin({ escape }: Slot, value: string, place: TextKind): Slot[] {
  if (!escape || escape === escapeText || escape === noEscape) return slotsIn(value, place);
  return placeholdersIn(value).map((placeholder) => ({ placeholder, escape }));
}

function unusableVariable(
  name: string,
  variable: Variable | undefined,
  variables: Variables,
  within: Nesting,
): { why: string; hint: string } {
  if (within.names.includes(name)) return { why: 'is defined in terms of itself', hint: 'Break the circle.' };
  const hint =
    variable?.hint ??
    suggestion(name, [...variables.keys()]) ??
    'Define it in an environment, or capture it from a response.';
  return { why: variable ? 'has no value' : 'is not defined', hint };
}

function fill(
  text: string,
  slots: Slot[],
  variables: Variables,
  place: TextKind,
  within: Nesting,
  before = '',
): string {
  let result = '';
  let from = 0;
  for (const slot of slots) {
    const { name, raw, start, end } = slot.placeholder;
    before = escapeContext(before + text.slice(from, start), place);
    const escape = slot.escape ?? escapeAfter(before, place);
    const variable = variables.get(name);
    const value = variable?.next?.() ?? variable?.value ?? builtInValue(name);
    if (value === undefined || within.names.includes(name)) {
      const { why, hint } = unusableVariable(name, variable, variables, within);
      const position = place === 'xml' && within.names.length === 0 ? new Source(text).position(start) : {};
      const lacking = value === undefined ? { variable: name } : {};
      throw new LatherError('unknown-variable', `The variable {{${name}}} ${why}.`, hint, { ...position, ...lacking });
    }
    const isVerbatim = raw || escape === noEscape;
    let filled = value;
    if (variable?.template && value.includes('{{')) {
      // A value that goes in as it is becomes part of the text around it, so what it names is escaped for that place.
      const innerPlace = isVerbatim ? place : 'text';
      const innerSlots = isVerbatim ? slotsWithin(slot, value, place) : slotsIn(value, 'text');
      filled = fill(value, innerSlots, variables, innerPlace, deeper(within, name), before);
    }
    const inserted = isVerbatim ? filled : escape(filled);
    result += text.slice(from, start) + inserted;
    before += inserted;
    from = end;
    if (result.length > longestExpansion)
      throw new LatherError(
        'limit',
        'The variables expand to more than 256 MB.',
        'Check for variables that repeat each other.',
      );
  }
  return result + text.slice(from);
}

const longestExpansion = 256 * 1024 * 1024;
const mostExpansions = 100_000;
const deepestVariable = 100;

/** The variables that are being expanded. Expansions are counted, since empty values can multiply and take no room. */
interface Nesting {
  names: readonly string[];
  count: { expansions: number };
}

function deeper({ names, count }: Nesting, name: string): Nesting {
  if (names.length > 0) count.expansions++;
  if (names.length < deepestVariable && count.expansions <= mostExpansions) return { names: [...names, name], count };
  const message = `The variable {{${names[0]}}} expands too many others.`;
  throw new LatherError('limit', message, 'Check for variables that repeat each other.');
}

type Escape = (value: string) => string;

const noEscape: Escape = String;

/** For offsets in rising order: the escape in force there, or undefined in a comment, where nothing is expanded. */
function xmlContexts(text: string): (offset: number) => Escape | undefined {
  const contextAt = contextsIn(text);
  return (offset) => xmlEscapes[contextAt(offset)];
}

const xmlEscapes = { text: escapeText, attribute: escapeAttribute, cdata: escapeCdata, comment: undefined };

const escapeJson: Escape = (value) => JSON.stringify(value).slice(1, -1);
const escapeJsonPath: Escape = (value) => value.replace(/[\\'"]/g, '\\$&');

/** For offsets in rising order: `escape` within a quoted string. Elsewhere a value is a number or a whole piece of syntax. */
function stringContexts(text: string, quotes: string, escape: Escape): (offset: number) => Escape {
  let at = 0;
  let open = '';
  return (offset) => {
    for (; at < offset; at++) {
      const character = text.charAt(at);
      if (character === '\\') at++;
      else if (character === open) open = '';
      else if (!open && quotes.includes(character)) open = character;
    }
    return open ? escape : noEscape;
  };
}

const contextsFor: Partial<Record<TextKind, typeof xmlContexts>> = {
  xml: xmlContexts,
  json: (text) => stringContexts(text, '"', escapeJson),
  jsonpath: (text) => stringContexts(text, `"'`, escapeJsonPath),
};

export const escapePattern: Escape = (value) => value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/**
 * The preceding text that determines how the next value is escaped. The rest is dropped, so that none is read twice.
 */
function escapeContext(before: string, place: TextKind): string {
  if (place === 'xpath') return openQuote(before);
  if (place !== 'address') return '';
  return before.includes('?') ? '?' : before.slice(0, 2048);
}

function openQuote(expression: string): string {
  for (const [literal, open = ''] of expression.matchAll(/(["']).*?(?:\1|$)/gs))
    if (literal.length === 1 || !literal.endsWith(open)) return open;
  return '';
}

function escapeAfter(before: string, place: TextKind): Escape {
  if (place === 'address') return addressEscape(before);
  if (place === 'pattern') return escapePattern;
  if (place === 'form') return encodeURIComponent;
  // In an XPath string literal, its quotation mark is written twice.
  const quote = place === 'xpath' ? before : '';
  return quote ? (value) => value.replaceAll(quote, quote + quote) : noEscape;
}

/** Before the path a value is part of the address itself, as in `{{host}}/orders`. */
function addressEscape(before: string): Escape {
  if (before.includes('?')) return encodeURIComponent;
  const isInPath = /^\w+:\/\/[^/]*\//.test(before);
  return isInPath ? (value) => value.split('/').map(encodeURIComponent).join('/') : noEscape;
}
