import { remember } from '#shared/collections';
import type { Slot } from './slots';

/** How many elements a slot takes, and the position of the first of them among those given. */
export type Shares = ReadonlyMap<Slot, { count: number; first: number }>;

/**
 * `paired` gives each round of a repeating group one of each member, and fills the earliest rounds. `packed` uses few
 * rounds and fills the last. If both give the same order, the input allows no other.
 */
export type Manner = 'paired' | 'packed';

interface Range {
  least: number;
  most: number;
}

interface Measure {
  /** How often the particle's content can be gone through, to use up exactly the elements that it takes. */
  rounds: Range;
  /** How often the particle as a whole can be, with its own minOccurs and maxOccurs. */
  times: Range;
  /** With more rounds than this, some would be empty. */
  filled: number;
  first: number;
}

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);
const largest = (numbers: number[]): number => numbers.reduce((most, each) => Math.max(most, each), 0);
const smallest = (numbers: number[]): number => numbers.reduce((least, each) => Math.min(least, each), Infinity);
const impossible: Range = { least: Infinity, most: 0 };

/** Lays a given number of elements for each slot out in the rounds of a content model. It takes linear time. */
export class Rounds {
  private readonly measures = new Map<Slot, Measure>();

  constructor(
    private readonly root: Slot,
    private readonly shares: Shares,
    /** Whether the members of `xsd:all` keep the order in which they were given. */
    private readonly keepsGivenOrder: boolean,
  ) {}

  get isValid(): boolean {
    const { least, most } = this.measure(this.root).times;
    return least <= 1 && most >= 1;
  }

  /** The slot of each element in turn. Every element gets a place, even if no order is valid. */
  order(manner: Manner): Slot[] {
    return this.lay(this.root, 1, manner).flat();
  }

  private measure(slot: Slot): Measure {
    return remember(this.measures, slot, () => {
      const { min, max } = slot.particle;
      const content = this.measureContent(slot);
      const { least, most } = content.rounds;
      const times = {
        least: least === 0 ? 0 : Math.max(1, Math.ceil(least / max)),
        most: min === 0 ? Infinity : Math.floor(most / min),
      };
      const isPossible = least <= most && times.least <= times.most && times.least < Infinity;
      return { ...content, times: isPossible ? times : impossible };
    });
  }

  private measureContent(slot: Slot): Omit<Measure, 'times'> {
    const { kind } = slot.particle;
    if (kind === 'element' || kind === 'any') {
      const { count = 0, first = Infinity } = this.shares.get(slot) ?? {};
      return { rounds: { least: count, most: count }, filled: count, first };
    }
    const inner = slot.inner.map((each) => this.measure(each));
    const leasts = inner.map(({ times }) => times.least);
    const mosts = inner.map(({ times }) => times.most);
    const fills = inner.map(({ filled }) => filled);
    const first = smallest(inner.map((each) => each.first));
    if (kind === 'choice' && inner.length > 0)
      return { rounds: { least: sum(leasts), most: sum(mosts) }, filled: sum(fills), first };
    return { rounds: { least: largest(leasts), most: smallest(mosts) }, filled: largest(fills), first };
  }

  /** The particle's elements, in one list for each of the `times` that it occurs. */
  private lay(slot: Slot, times: number, manner: Manner): Slot[][] {
    const { rounds, filled } = this.measure(slot);
    if (filled === 0) return [];
    const { kind, min, max } = slot.particle;
    if (kind === 'element' || kind === 'any')
      return deal(
        Array.from({ length: filled }, () => [slot]),
        times,
        slot,
        manner,
      );

    const least = Math.max(rounds.least, times * min, 1);
    const most = Math.min(rounds.most, times * max);
    const wanted = manner === 'paired' ? Math.max(filled, least) : least;
    // A branch that cannot take its elements asks for endless rounds.
    const isPossible = least <= most && least < Infinity;
    const count = isPossible ? Math.min(wanted, most) : Math.max(1, Math.min(filled, times * max));
    const laid = kind === 'choice' ? this.layChoice(slot, count, manner) : this.laySequence(slot, count, manner);
    return deal(laid, times, slot, manner);
  }

  private laySequence(slot: Slot, count: number, manner: Manner): Slot[][] {
    const isFree = slot.particle.kind === 'all' && this.keepsGivenOrder;
    const members = (isFree ? this.inGivenOrder(slot) : slot.inner).map((each) => this.lay(each, count, manner));
    return Array.from({ length: count }, (_round, round) => members.flatMap((member) => member[round] ?? []));
  }

  /** The branches follow each other in the order in which they were given. */
  private layChoice(slot: Slot, count: number, manner: Manner): Slot[][] {
    const branches = this.inGivenOrder(slot).map((branch) => {
      const { times, filled } = this.measure(branch);
      const least = times === impossible ? 1 : times.least;
      return { branch, least, room: Math.max(0, Math.min(times.most, filled) - least) };
    });
    let spare = Math.max(0, count - sum(branches.map(({ least }) => least)));
    const laid = branches.map(({ branch, least, room }) => {
      const extra = Math.min(spare, room);
      spare -= extra;
      return this.lay(branch, least + extra, manner);
    });
    const padding = Array.from({ length: spare }, (): Slot[] => []);
    if (manner === 'paired') return [...laid.flat(), ...padding];
    const singles = count === 1 ? laid : this.inSingleRounds(slot, laid);
    const turns = Array.from({ length: largest(singles.map((each) => each.length)) }, (_turn, turn) =>
      singles.flatMap((each) => each.slice(turn, turn + 1)),
    );
    return [...turns.flat(), ...padding];
  }

  /** In a choice that repeats without limit, a branch that repeats itself may also be taken once for each element. */
  private inSingleRounds(slot: Slot, laid: Slot[][][]): Slot[][][] {
    if (slot.particle.max < Infinity) return laid;
    return laid.map((rounds) =>
      rounds.flatMap((round) =>
        round.every((each) => slot.inner.includes(each) && each.particle.min <= 1)
          ? round.map((each) => [each])
          : [round],
      ),
    );
  }

  private inGivenOrder(slot: Slot): Slot[] {
    const given = slot.inner.filter((each) => this.measure(each).filled > 0);
    return given.sort((a, b) => this.measure(a).first - this.measure(b).first);
  }
}

/** Shares a particle's rounds out among the times that it occurs. */
function deal(rounds: Slot[][], times: number, { particle }: Slot, manner: Manner): Slot[][] {
  let next = 0;
  return Array.from({ length: times }, (_time, time) => {
    const left = rounds.length - next;
    const later = times - time - 1;
    const fewest = later === 0 ? left : Math.max(particle.min, left - later * particle.max);
    const count = manner === 'paired' ? Math.ceil(left / (later + 1)) : Math.min(left, fewest);
    next += count;
    return rounds.slice(next - count, next).flat();
  });
}
