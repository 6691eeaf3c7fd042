// Reads JSONPath in the dialect of SoapUI, which is that of the Jayway library.
import { LatherError } from '#shared/errors';
import { JsonNumber, type Json } from './json';

export type Selector =
  | { kind: 'names'; names: string[] }
  | { kind: 'indexes'; indexes: number[] }
  | { kind: 'slice'; from?: number; to?: number }
  | { kind: 'all' }
  | { kind: 'filter'; test: Test };

export interface JsonPath {
  /** In a filter, it starts at the item that is being tested. */
  isRelative: boolean;
  /** A `deep` segment applies at every depth. */
  segments: (Selector & { deep: boolean })[];
  /** It ends in `.length()`. */
  wantsLength: boolean;
}

export type Operand = { path: JsonPath } | { literal: Json };

export type Test =
  | { kind: 'and' | 'or'; left: Test; right: Test }
  | { kind: 'not'; test: Test }
  | { kind: 'exists'; path: JsonPath }
  | { kind: 'pattern'; left: Operand; pattern: RegExp }
  | { kind: 'compare'; operator: string; left: Operand; right: Operand };

const escapes: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

class PathReader {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly written: string,
  ) {}

  whole(): JsonPath {
    const path = this.path(false);
    if (this.at < this.text.length) throw this.refusal();
    return path;
  }

  private refusal(why?: string): LatherError {
    const rest = this.text.slice(this.at);
    const cause = why ?? (rest ? `cannot be read from "${rest}" on` : 'is not complete');
    const hint = "Write a path as items[0].id, or as JSONPath such as $.items[?(@.name == 'Tea')].id.";
    return new LatherError('invalid-value', `The path ${this.written} ${cause}.`, hint);
  }

  /** The pattern must be sticky. */
  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text) ?? undefined;
    this.at += match?.[0].length ?? 0;
    return match;
  }

  private require(pattern: RegExp): RegExpExecArray {
    const match = this.take(pattern);
    if (!match) throw this.refusal();
    return match;
  }

  private path(isInFilter: boolean): JsonPath {
    const path: JsonPath = { isRelative: this.require(/\s*([$@])/y)[1] === '@', segments: [], wantsLength: false };
    for (;;) {
      const called = this.take(/\.(\w+)\(\)/y)?.[1];
      if (called === 'length' || called === 'size') return { ...path, wantsLength: true };
      if (called) throw this.refusal(`uses ${called}(), and Lather has only length()`);
      const dots = this.take(/\.\.?/y)?.[0];
      const deep = dots === '..';
      if (this.take(/\[\s*/y)) {
        path.segments.push({ ...this.inBrackets(), deep });
        this.require(/\s*\]/y);
      } else if (!dots) return path;
      else if (this.take(/\*/y)) path.segments.push({ kind: 'all', deep });
      else {
        const [name] = this.require(isInFilter ? /[^\s.[\]()=!<>&|,]+/y : /[^\s.[\]()]+/y);
        path.segments.push({ kind: 'names', names: [name], deep });
      }
    }
  }

  private inBrackets(): Selector {
    if (this.take(/\*/y)) return { kind: 'all' };
    if (this.take(/\?/y)) return { kind: 'filter', test: this.either() };
    const slice = this.take(/(-?\d+)?\s*:\s*(-?\d+)?/y);
    if (slice) {
      const [from, to] = [slice[1], slice[2]].map((bound) => (bound === undefined ? undefined : Number(bound)));
      return { kind: 'slice', from, to };
    }
    const indexes = this.take(/-?\d+(?:\s*,\s*-?\d+)*/y)?.[0];
    if (indexes) return { kind: 'indexes', indexes: indexes.split(',').map(Number) };
    const names = [this.quoted()];
    while (this.take(/\s*,/y)) names.push(this.quoted());
    return { kind: 'names', names };
  }

  private quoted(): string {
    const [, single, double] = this.require(/\s*(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")/sy);
    return (single ?? double ?? '').replace(/\\(u[\da-fA-F]{4}|.)/gs, (_all, escaped: string) =>
      escaped.length > 1 ? String.fromCharCode(parseInt(escaped.slice(1), 16)) : (escapes[escaped] ?? escaped),
    );
  }

  private either(): Test {
    const left = this.both();
    return this.take(/\s*\|\|/y) ? { kind: 'or', left, right: this.either() } : left;
  }

  private both(): Test {
    const left = this.single();
    return this.take(/\s*&&/y) ? { kind: 'and', left, right: this.both() } : left;
  }

  private single(): Test {
    if (this.take(/\s*!/y)) return { kind: 'not', test: this.single() };
    if (this.take(/\s*\(/y)) {
      const test = this.either();
      this.require(/\s*\)/y);
      return test;
    }
    const left = this.operand();
    if (this.take(/\s*=~/y)) return { kind: 'pattern', left, pattern: this.pattern() };
    const operator = this.take(/\s*([=!]==?|[<>]=?|(?:n?in|size|empty|contains)\b)/iy)?.[1]?.toLowerCase();
    if (operator) return { kind: 'compare', operator, left, right: this.operand() };
    if ('path' in left) return { kind: 'exists', path: left.path };
    throw this.refusal();
  }

  /** As in Java, the pattern must match the whole text. */
  private pattern(): RegExp {
    const [, source, flags] = this.require(/\s*\/((?:[^/\\]|\\.)*)\/([is]*)/y);
    try {
      return new RegExp(`^(?:${source})$`, flags);
    } catch {
      // The engine's own message would quote the anchors that were added here.
      throw this.refusal(`has /${source}/, which is not a regular expression`);
    }
  }

  private operand(): Operand {
    return this.take(/\s*(?=[$@])/y) ? { path: this.path(true) } : { literal: this.literal() };
  }

  private literal(): Json {
    const digits = this.take(/\s*(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)/iy)?.[1];
    if (digits) return new JsonNumber(digits);
    const word = this.take(/\s*(true|false|null)\b/y)?.[1];
    if (word) return word === 'null' ? null : word === 'true';
    if (!this.take(/\s*\[/y)) return this.quoted();
    const items: Json[] = [];
    while (!this.take(/\s*\]/y)) {
      if (items.length > 0) this.require(/\s*,/y);
      items.push(this.literal());
    }
    return items;
  }
}

/** A path such as `items[0].id` is read as if it began with `$.`. It throws if the syntax is wrong. */
export function readJsonPath(written: string): JsonPath {
  const text = written.trim();
  if (text.startsWith('/'))
    throw new LatherError(
      'invalid-value',
      `The path ${text} is XPath, not a path in JSON.`,
      'Write it as items[0].id.',
    );
  const isRooted = /^\$($|[.[])/.test(text);
  return new PathReader(isRooted ? text : `$${text && '.'}${text}`, text).whole();
}

/** Whether the path can lead to one value at most. */
export function isDefinite({ segments, wantsLength }: JsonPath): boolean {
  const isSingle = (segment: Selector): boolean =>
    (segment.kind === 'names' && segment.names.length === 1) ||
    (segment.kind === 'indexes' && segment.indexes.length === 1);
  return wantsLength || segments.every((segment) => !segment.deep && isSingle(segment));
}
