import { remember } from '#shared/collections';
import { forbiddenCharacter } from '../xml/escape';
import { blockCharacters, initialNameCharacters, laterNameCharacters } from './characters';
import { mayBacktrack, positionMatcher, type Atom, type Branches } from './match-pattern';

export interface Pattern {
  matches(text: string): boolean;
  /** A text that matches, as near to `length` as growing its repeats can bring it. `variant` picks other branches. */
  example(length: number, variant: number): string;
}

const classEscapes: Record<string, string> = {
  d: '\\p{Nd}',
  s: '[ \\t\\n\\r]',
  w: '[^\\p{P}\\p{Z}\\p{C}]',
  i: `[:${initialNameCharacters}]`,
  c: `[:${laterNameCharacters}]`,
};

const anyCharacter = '[^]';
const not = (source: string): string => `(?:(?!${source})${anyCharacter})`;
const codeOf = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;

/** A category such as `Lu`, or a block such as `IsThai`. */
function propertySource(property: string): string {
  if (!property.startsWith('Is')) return `\\p{${property}}`;
  const block = blockCharacters(property.slice(2));
  if (!block) throw new SyntaxError('unknown block');
  return `[${block}]`;
}

class PatternParser {
  private readonly characters: string[];
  private index = 0;

  constructor(pattern: string) {
    this.characters = Array.from(pattern);
  }

  parse(): Branches {
    const branches = this.branches();
    if (this.peek() !== undefined) throw new SyntaxError('unbalanced parenthesis');
    return branches;
  }

  private peek(ahead = 0): string | undefined {
    return this.characters[this.index + ahead];
  }

  private next(): string {
    const character = this.characters[this.index];
    this.index++;
    if (character === undefined) throw new SyntaxError('the pattern ends early');
    return character;
  }

  private take(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.index++;
    return found;
  }

  private until(end: string): string {
    let text = '';
    while (!this.take(end)) text += this.next();
    return text;
  }

  private branches(): Branches {
    const branches: Branches = [];
    do {
      const pieces: Branches[number] = [];
      while (!['|', ')', undefined].includes(this.peek())) pieces.push({ atom: this.atom(), ...this.quantifier() });
      branches.push(pieces);
    } while (this.take('|'));
    return branches;
  }

  private atom(): Atom {
    const character = this.next();
    if (character === '[') return this.characterClass();
    if (character === '.') return '[^\\n\\r]';
    if (character === '\\') return this.classEscape() ?? codeOf(this.singleEscape());
    if ('?*+'.includes(character)) throw new SyntaxError('nothing to repeat');
    // Unlike in other dialects, ^ and $ are ordinary characters.
    if (character !== '(') return codeOf(character);
    const group = this.branches();
    this.next();
    return group;
  }

  private quantifier(): { min: number; max: number } {
    if (this.take('?')) return { min: 0, max: 1 };
    if (this.take('*')) return { min: 0, max: Infinity };
    if (this.take('+')) return { min: 1, max: Infinity };
    if (!/\d/.test(this.peek(1) ?? '') || !this.take('{')) return { min: 1, max: 1 };
    const [min = '', max = min] = this.until('}').split(',');
    return { min: Number(min), max: max.trim() === '' ? Infinity : Number(max) };
  }

  private singleEscape(): string {
    const character = this.next();
    return { n: '\n', r: '\r', t: '\t' }[character] ?? character;
  }

  private classEscape(): string | undefined {
    const letter = this.peek() ?? '';
    let source = classEscapes[letter.toLowerCase()];
    if (!source && letter.toLowerCase() !== 'p') return undefined;
    this.index++;
    source ??= propertySource(this.until('}').slice(1));
    return letter === letter.toLowerCase() ? source : not(source);
  }

  private characterClass(): string {
    const negated = this.take('^');
    const members: string[] = [];
    let subtracted = '';
    while (!this.take(']')) {
      if (this.peek() === '-' && this.peek(1) === '[') {
        this.index += 2;
        subtracted = `(?!${this.characterClass()})`;
        continue;
      }
      const escaped = this.take('\\');
      const set = escaped ? this.classEscape() : undefined;
      if (set) {
        members.push(set);
        continue;
      }
      const from = codeOf(escaped ? this.singleEscape() : this.next());
      const endsInDash = this.peek(1) === '-' && this.peek(2) === '[';
      const isRange = this.peek() === '-' && !['[', ']'].includes(this.peek(1) ?? ']') && !endsInDash;
      if (!isRange) {
        members.push(from);
        continue;
      }
      this.index++;
      const to = codeOf(this.take('\\') ? this.singleEscape() : this.next());
      members.push(`[${from}-${to}]`);
    }
    // A lookahead, so that members which overlap give the engine nothing to backtrack over.
    return `(?:${subtracted}(?${negated ? '!' : '='}${members.join('|')})${anyCharacter})`;
  }
}

function toSource(branches: Branches): string {
  const piece = ({ atom, min, max }: Branches[number][number]): string =>
    (typeof atom === 'string' ? atom : `(?:${toSource(atom)})`) +
    (min === 1 && max === 1 ? '' : `{${min},${max === Infinity ? '' : max}}`);
  return branches.map((pieces) => pieces.map(piece).join('')).join('|');
}

const readable = 'Aa1023456789BCDEFGHIJKLMNOPQRSTUVWXYZbcdefghijklmnopqrstuvwxyz';
const examples = new Map<string, string>();

function exampleCharacter(source: string): string {
  return remember(examples, source, () => {
    const matcher = new RegExp(`^${source}$`, 'u');
    for (const character of readable) if (matcher.test(character)) return character;
    let first: string | undefined;
    for (let code = 0x21; code <= 0x10ffff; code++) {
      const character = String.fromCodePoint(code);
      if (!matcher.test(character) || forbiddenCharacter(character)) continue;
      // A block often starts with a code that is not assigned, which no font can show.
      if (!/\p{Cn}/u.test(character)) return character;
      first ??= character;
    }
    return Array.from(' \t\n\r').find((character) => matcher.test(character)) ?? first ?? '';
  });
}

const longestExample = 4096;

function generate(branches: Branches, spare: { characters: number }, variant: number): string {
  let text = '';
  for (const { atom, min, max } of branches[variant % branches.length] ?? []) {
    const once = (budget: { characters: number }): string =>
      typeof atom === 'string' ? exampleCharacter(atom) : generate(atom, budget, variant);
    for (let times = 0; times < Math.min(min, longestExample) && text.length < longestExample; times++)
      text += once(spare);
    for (let times = min; times < max && spare.characters > 0; times++) {
      const extra = once({ characters: 0 }) || once({ characters: 1 });
      const { length } = Array.from(extra);
      if (length === 0 || length > spare.characters) break;
      spare.characters -= length;
      text += extra;
    }
  }
  return text;
}

const compiled = new Map<string, Pattern | null>();

/** Null for a pattern that is not valid, which then constrains nothing. */
export function compilePattern(pattern: string): Pattern | null {
  return remember(compiled, pattern, () => {
    try {
      const branches = new PatternParser(pattern).parse();
      const matcher = new RegExp(`^(?:${toSource(branches)})$`, 'u');
      const matchWithoutBacktracking = mayBacktrack(branches) ? positionMatcher(branches) : undefined;
      return {
        matches: (text) => (matchWithoutBacktracking ? matchWithoutBacktracking(text) : matcher.test(text)),
        example: (length, variant) => {
          const shortest = generate(branches, { characters: 0 }, variant);
          return generate(
            branches,
            { characters: Math.min(length, longestExample) - Array.from(shortest).length },
            variant,
          );
        },
      };
    } catch (error) {
      // Groups that are nested thousands deep overflow the stack.
      if (error instanceof SyntaxError || error instanceof RangeError) return null;
      throw error;
    }
  });
}
