import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { root } from '../support/paths';

export interface Verdict {
  /** Empty for a valid message. */
  errors: string[];
  meaning: string;
  /** Set if the message is not well-formed, or if Xerces crashed on it. */
  unreadable?: boolean;
}

/** A nil element has no value, so it takes no part in a unique or a keyref. Xerces gives it the value null. */
const nilAsKey = /^cvc-identity-constraint\.4\.[13]:.*[[',]null[\]',]/;

/** The referee knows where Xerces departs from the specification, and says so in place of a verdict. */
export const isMisjudged = ({ errors }: Verdict) =>
  errors.some((each) => each.startsWith('misjudged') || nilAsKey.test(each));

// The types and values that Xerces found are only in its own interfaces, which the JDK hides.
const exported = ['xs', 'xs.datatypes'].map(
  (name) => `--add-exports=java.xml/com.sun.org.apache.xerces.internal.${name}=ALL-UNNAMED`,
);

function compiledClasses() {
  const folder = join(root, 'test/laws/referee');
  const sources = readdirSync(folder).map((name) => join(folder, name));
  const digest = createHash('sha256').update(sources.map((path) => readFileSync(path)).join(''));
  const classes = join(root, '.cache/referee', digest.digest('hex').slice(0, 12));
  if (!existsSync(join(classes, 'complete'))) {
    execFileSync(
      'javac',
      ['-J-XX:TieredStopAtLevel=1', '-XDignore.symbol.file', ...exported, '-d', classes, ...sources],
      { stdio: 'pipe' },
    );
    writeFileSync(join(classes, 'complete'), '');
  }
  return classes;
}

/** The JDK's Xerces in one JVM. It holds one contract at a time. */
export class Referee {
  private readonly java = spawn(
    'java',
    ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xss16m', ...exported, '-cp', compiledClasses(), 'Referee'],
    { stdio: ['pipe', 'pipe', 'inherit'] },
  );
  private readonly answers = createInterface({ input: this.java.stdout })[Symbol.asyncIterator]();

  /** Compiles the schemas of a WSDL, and gives their errors. `usable` is false if there is nothing to judge by. */
  async load(from: 'text' | 'file', wsdl: string) {
    const [status, errors] = await this.ask(from, wsdl);
    return { usable: status === 'done', errors: errors ? errors.split('\n') : [] };
  }

  async judge(envelope: string, style: 'document' | 'rpc' = 'document'): Promise<Verdict> {
    const [status, errors, meaning = ''] = await this.ask('judge', envelope, style);
    return { errors: errors ? errors.split('\n') : [], meaning, unreadable: status !== 'done' };
  }

  async stop() {
    this.java.stdin.end();
    if (this.java.exitCode === null) await once(this.java, 'exit');
  }

  private async ask(...fields: string[]): Promise<string[]> {
    this.java.stdin.write(`${fields.map((field) => Buffer.from(field).toString('base64')).join(' ')}\n`);
    const { done, value } = await this.answers.next();
    if (done) throw new Error('The referee has stopped.');
    return value.split(' ').map((field: string) => Buffer.from(field, 'base64').toString());
  }
}

/** The first line in which two meanings differ. */
export function differenceOf(before: string, after: string): string | undefined {
  if (before === after) return undefined;
  const [was, is] = [before, after].map((each) => each.split('\n'));
  const at = was.findIndex((line, index) => line !== is[index]);
  return `${was[at] || 'nothing'} became ${is[at] || 'nothing'}`;
}
