// Reads the small part of Groovy in which inline dates, UUIDs and random numbers are written.

export type Expression =
  | { kind: 'number'; value: number; isLong: boolean }
  | { kind: 'text'; value: string }
  /** A class, a package or a variable, with its dots. */
  | { kind: 'name'; name: string }
  | { kind: 'new'; name: string; values: Expression[] }
  | { kind: 'call'; target: Expression; method: string; values: Expression[] }
  | { kind: 'property'; target: Expression; name: string }
  | { kind: 'cast'; type: string; value: Expression }
  | { kind: 'operation'; operator: string; left: Expression; right: Expression };

export interface InlineScript {
  imports: string[];
  definitions: [name: string, value: Expression][];
  result: Expression;
}

/** A number that starts with 0 is octal, and a backslash or a dollar gives a string another meaning. None is taken. */
const token = /[ \t]*("[^"$\\\n]*"|'[^'\\\n]*'|(?:0|[1-9]\d*)[lL]?(?![\w.])|[A-Za-z_]\w*|\+\+?|--?|\*\*?|[/%().,;=])/y;

/** It is thrown for whatever is not understood, and caught in `readInlineScript`. */
class NotUnderstood extends Error {}

class Parser {
  private index = 0;

  constructor(private readonly tokens: readonly string[]) {}

  script(): InlineScript {
    const imports: string[] = [];
    const definitions: InlineScript['definitions'] = [];
    for (;;) {
      if (this.takes('import')) imports.push(this.dottedName());
      else if (this.takes('def')) definitions.push(this.definition());
      else break;
      this.expect(';');
    }
    this.takes('return');
    const result = this.expression();
    this.takes(';');
    if (this.index < this.tokens.length) throw new NotUnderstood();
    return { imports, definitions, result };
  }

  private definition(): [string, Expression] {
    const name = this.word();
    this.expect('=');
    return [name, this.expression()];
  }

  private peek(ahead = 0): string {
    return this.tokens[this.index + ahead] ?? '';
  }

  private next(): string {
    this.index++;
    return this.peek(-1);
  }

  private takes(wanted: string): boolean {
    if (this.peek() !== wanted) return false;
    this.index++;
    return true;
  }

  private expect(wanted: string): void {
    if (!this.takes(wanted)) throw new NotUnderstood();
  }

  private word(): string {
    if (!/^[A-Za-z_]/.test(this.peek())) throw new NotUnderstood();
    return this.next();
  }

  private dottedName(): string {
    let name = this.word();
    while (this.takes('.')) name += `.${this.word()}`;
    return name;
  }

  private expression(): Expression {
    const value = this.operations(['+', '-'], () => this.operations(['*', '/', '%'], () => this.unary()));
    return this.takes('as') ? { kind: 'cast', type: this.word(), value } : value;
  }

  private operations(operators: readonly string[], operand: () => Expression): Expression {
    let left = operand();
    while (operators.includes(this.peek())) left = { kind: 'operation', operator: this.next(), left, right: operand() };
    return left;
  }

  private unary(): Expression {
    if (this.takes('-'))
      return {
        kind: 'operation',
        operator: '-',
        left: { kind: 'number', value: 0, isLong: false },
        right: this.unary(),
      };
    if (this.peek() === '(' && /^(int|long)$/.test(this.peek(1)) && this.peek(2) === ')') {
      const type = this.peek(1);
      this.index += 3;
      return { kind: 'cast', type, value: this.unary() };
    }
    let target = this.primary();
    while (this.takes('.')) {
      const name = this.word();
      if (this.peek() === '(') target = { kind: 'call', target, method: name, values: this.values() };
      else if (target.kind === 'name') target = { kind: 'name', name: `${target.name}.${name}` };
      else target = { kind: 'property', target, name };
    }
    return target;
  }

  private primary(): Expression {
    if (this.takes('new')) return { kind: 'new', name: this.dottedName(), values: this.values() };
    if (/^["']/.test(this.peek())) return { kind: 'text', value: this.next().slice(1, -1) };
    if (/^\d/.test(this.peek()))
      return { kind: 'number', isLong: /l$/i.test(this.peek()), value: parseInt(this.next(), 10) };
    if (!this.takes('(')) return { kind: 'name', name: this.word() };
    const inner = this.expression();
    this.expect(')');
    return inner;
  }

  private values(): Expression[] {
    const values: Expression[] = [];
    this.expect('(');
    while (!this.takes(')')) {
      if (values.length > 0) this.expect(',');
      values.push(this.expression());
    }
    return values;
  }
}

const longestScript = 1000;

/** Undefined if the script uses anything else. */
export function readInlineScript(source: string): InlineScript | undefined {
  const text = source.trim().replace(/;\s+/g, ';');
  if (text.length > longestScript) return undefined;
  const tokens: string[] = [];
  token.lastIndex = 0;
  while (token.lastIndex < text.length) {
    const found = token.exec(text)?.[1];
    if (found === undefined) return undefined;
    tokens.push(found);
  }
  try {
    return new Parser(tokens).script();
  } catch (error) {
    if (error instanceof NotUnderstood) return undefined;
    throw error;
  }
}
