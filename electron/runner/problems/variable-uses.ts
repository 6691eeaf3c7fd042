import { isRecord } from '#shared/collections';
import { expansionOf } from '#shared/groovy';
import { isBuiltInVariable, placeholdersIn } from '#shared/templates';
import type { PathStep } from '#shared/values';
import { withoutComments } from '../../soap/xml/scan';

/** The variables that some files read, or set while they run. */
export class VariableUses {
  /** The variables that are written as `{{name}}`, each with the key at which it was first found. */
  readonly inTemplates = new Map<string, PathStep[]>();
  readonly read = new Set<string>();
  readonly set = new Set<string>();
  /** Set when a script computes a variable's name, and so may read or set any variable. */
  readsAny = false;
  setsAny = false;

  /** Takes in a file, or any part of one. What is switched off uses nothing. */
  add(value: unknown, key: PathStep[] = []): this {
    if (typeof value === 'string') this.addText(value, key);
    else if (Array.isArray(value)) value.forEach((item, index) => this.add(item, [...key, index]));
    else if (isRecord(value) && value.enabled !== false) {
      // A Groovy script reaches the variables as properties, under names that it may compute.
      const isGroovy = value.kind === 'groovy' || value.type === 'groovy';
      this.readsAny ||= isGroovy;
      this.setsAny ||= isGroovy;
      for (const [name, member] of Object.entries(value)) this.add(member, [...key, name]);
    }
    return this;
  }

  /** Adds the variables that are named in the definitions of those that are read. */
  follow(definitions: ReadonlyMap<string, string>): this {
    for (const name of this.read)
      for (const placeholder of placeholdersIn(definitions.get(name) ?? '')) this.read.add(placeholder.name);
    return this;
  }

  private addText(text: string, key: PathStep[]): void {
    const last = key.at(-1);
    if (last === 'script') {
      this.addScript(text);
      return;
    }
    if (last === 'variable') {
      if (key.at(-2) === 'when' || key.at(-3) === 'checks') this.read.add(text);
      else this.set.add(text);
      return;
    }
    // The texts under these keys are never expanded.
    if (
      ['name', 'source', 'reason', 'skip', 'notes'].includes(String(last)) &&
      key[0] !== 'httpHeaders' &&
      key[0] !== 'query'
    )
      return;
    if (key[0] === 'checks' && (key[2] === 'values' || key[2] === 'fault')) return;
    for (const { name } of placeholdersIn(last === 'envelope' ? withoutComments(text) : text)) {
      this.readsAny ||= expansionOf(name) !== undefined;
      if (isBuiltInVariable(name)) continue;
      this.read.add(name);
      if (!this.inTemplates.has(name)) this.inTemplates.set(name, key);
    }
  }

  private addScript(source: string): void {
    const calls = /\bvariables\b(?:\s*\.\s*(get|set)\s*\(\s*(?:(["'])((?:(?!\2)[^\\\n])*)\2\s*[,)])?)?/g;
    for (const [, method, , name] of source.matchAll(calls)) {
      if (name === undefined) {
        this.readsAny ||= method !== 'set';
        this.setsAny ||= method !== 'get';
      } else if (method === 'get') {
        this.read.add(name);
      } else {
        this.set.add(name);
      }
    }
  }
}
