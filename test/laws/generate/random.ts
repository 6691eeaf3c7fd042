/** Choices that depend only on the seed, so that a failure can be repeated. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x2c1b3c6d) ^ 0x297a2d39;
  }

  /** A whole number from `min` to `max`, both included. */
  between(min: number, max: number): number {
    // A counter, scrambled by shifts and multiplications.
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return min + (((bits ^ (bits >>> 16)) >>> 0) % (max - min + 1));
  }

  percent(chance: number): boolean {
    return this.between(1, 100) <= chance;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, Math.max(0, items.length - 1))];
  }

  /** Runs one of the actions. The number before each is its weight. */
  oneOf<Result>(...actions: [number, () => Result][]): Result {
    return this.pick(actions.flatMap(([weight, action]) => Array<() => Result>(weight).fill(action)))();
  }

  several<Item>(min: number, max: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.between(min, max) }, (_, index) => make(index));
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.between(0, rest.length - 1), 1)[0]);
  }
}
