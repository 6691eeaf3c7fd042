import { megabyte } from '#shared/limits';
import type { JsonValue } from '#shared/values';

const stateMegabytes = 16;

/** What a mock's scripts keep from one call to the next, as JSON text. */
export class ScriptState {
  private readonly entries = new Map<string, string>();
  private size = 0;

  get(name: string): JsonValue | undefined {
    const text = this.entries.get(name);
    const value: JsonValue | undefined = text === undefined ? undefined : JSON.parse(text);
    return value;
  }

  set(name: string, value: JsonValue | undefined): void {
    const text = value === undefined ? undefined : JSON.stringify(value);
    const cost = (stored: string | undefined): number => (stored === undefined ? 0 : name.length + stored.length + 100);
    const size = this.size - cost(this.entries.get(name)) + cost(text);
    if (size > stateMegabytes * megabyte) throw new Error(`The mock's state would pass ${stateMegabytes} MB.`);
    this.size = size;
    if (text === undefined) this.entries.delete(name);
    else this.entries.set(name, text);
  }
}
