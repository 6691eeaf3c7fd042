import { identifier } from './syntax';

const words = (text: string): string[] => text.trim().split(/\s+/);

/** What a type or a class may not be called: the language's own words, and the names that generated files use. */
export const reservedTypeNames = words(`
  abstract accessor any arguments as asserts async await bigint boolean break case catch class const continue debugger
  declare default delete do else enum eval export extends false finally for function global globalThis if implements
  import in infer instanceof interface intrinsic is keyof let module namespace never new null number object of out
  package private protected public readonly require return satisfies static string super switch symbol this throw
  true try type typeof undefined unique unknown using var void while with yield __proto__ __esModule exports
  lather types messages faults service SoapFault SoapSession SoapHeaders LatherError bytesOf`);

/**
 * A client's own members, and methods that JavaScript calls implicitly. A client with `then` would look like a promise.
 */
export const reservedMethodNames = words(`
  session responseOf constructor then toJSON toString toLocaleString valueOf hasOwnProperty isPrototypeOf
  propertyIsEnumerable __proto__ __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__`);

/** Hands out identifiers, each once. */
export class Names {
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();

  constructor(private readonly reserved: readonly string[]) {
    this.taken = new Set(reserved);
  }

  isFree(name: string): boolean {
    return !this.taken.has(identifier(name));
  }

  take(wanted: string, suffix = ''): string {
    const plain = identifier(wanted);
    const stem = this.reserved.includes(plain + suffix) ? `${plain}_` : plain;
    let name = stem + suffix;
    let count = this.counts.get(name) ?? 1;
    while (this.taken.has(name)) {
      count++;
      name = `${stem.replace(/(?<=.)_$/, '')}_${count}${suffix}`;
    }
    this.counts.set(stem + suffix, count);
    this.taken.add(name);
    return name;
  }

  /** Names that are valid and free are handed out first, so that no altered name can take them. */
  takeAll<Item>(items: readonly Item[], nameOf: (item: Item) => string): Map<Item, string> {
    const names = new Map<Item, string>();
    for (const item of items) {
      const name = nameOf(item);
      if (identifier(name) === name && this.isFree(name)) names.set(item, this.take(name));
    }
    return new Map(items.map((item) => [item, names.get(item) ?? this.take(nameOf(item))]));
  }
}
