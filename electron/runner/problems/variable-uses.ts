import { isRecord } from '#shared/collections';
import { isBuiltInVariable, placeholdersIn } from '#shared/templates';
import type { PathStep } from '#shared/values';
import { withoutComments } from '../../soap/xml/scan';

/** The variables that some files read, or set while they run. */
export class VariableUses {
  /** Each with the key at which it was first met. */
  readonly inTemplates = new Map<string, PathStep[]>();
  readonly read = new Set<string>();
  readonly set = new Set<string>();
  /** A script works a name out, so it may read or set any. */
  readsAny = false;
  setsAny = false;

  /** Takes in a file, or any part of one. What is switched off uses nothing. */
  add(value: unknown, key: PathStep[] = []): this {
    if (typeof value === 'string') this.addText(value, key);
    else if (Array.isArray(value)) value.forEach((item, index) => this.add(item, [...key, index]));
    else if (isRecord(value) && value.enabled !== false)
      for (const [name, member] of Object.entries(value)) this.add(member, [...key, name]);
    return this;
  }

  /** Adds what the variables that are read are themselves made of. */
  follow(definitions: ReadonlyMap<string, string>): this {
    for (const name of this.read)
      for (const placeholder of placeholdersIn(definitions.get(name) ?? '')) this.read.add(placeholder.name);
    return this;
  }

  private addText(text: string, key: PathStep[]): void {
    const last = key.at(-1);
    if (last === 'script') return this.addScript(text);
    if (last === 'variable') return void (key.at(-2) === 'when' ? this.read : this.set).add(text);
    // These are kept as they are written.
    if (['name', 'source', 'reason', 'skip'].includes(String(last)) && key[0] !== 'httpHeaders') return;
    if (key[0] === 'checks' && (key[2] === 'values' || key[2] === 'fault')) return;
    for (const { name } of placeholdersIn(last === 'envelope' ? withoutComments(text) : text)) {
      if (isBuiltInVariable(name)) continue;
      this.read.add(name);
      if (!this.inTemplates.has(name)) this.inTemplates.set(name, key);
    }
  }

  private addScript(source: string): void {
    const calls = /\bvariables\b(?:\s*\.\s*(get|set)\s*\(\s*(?:(["'])((?:(?!\2)[^\\\n])*)\2\s*[,)])?)?/g;
    for (const [, method, , name] of source.matchAll(calls)) {
      if (name !== undefined) (method === 'get' ? this.read : this.set).add(name);
      else {
        this.readsAny ||= method !== 'set';
        this.setsAny ||= method !== 'get';
      }
    }
  }
}
