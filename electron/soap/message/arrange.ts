import { remember } from '#shared/collections';
import type { QName } from '../xml/names';
import type { Particle } from '../xsd/model';
import { Rounds, type Shares } from './rounds';
import { slotsOf, type Slot, type Takers } from './slots';

export interface Arranged<Item> {
  items: Item[];
  /** Another order would be valid too, and the input does not say which is meant. */
  isGuess: boolean;
}

interface Queue {
  takers: Takers;
  /** The positions of its elements among those given. */
  positions: number[];
}

/** For each queue, how many of its elements each of its takers gets. */
type Split = number[][];

/** Elements that several slots can take may be split among them in very many ways. */
const mostSplits = 5000;

/**
 * Puts elements in the order of a content model. Elements of one name keep their order. Those that the model does not
 * take come last and are still sent, so that the user can test how the service reacts.
 */
export function arrange<Item extends { name: QName }>(
  model: Particle,
  given: readonly Item[],
  keepsGivenOrder: boolean,
): Arranged<Item> {
  if (given.length < 2) return { items: [...given], isGuess: false };
  const tree = slotsOf(model);
  const byTakers = new Map<Takers, Queue>();
  given.forEach(({ name }, position) => {
    const takers = tree.takersOf(name);
    remember(byTakers, takers, () => ({ takers, positions: [] })).positions.push(position);
  });
  const queues = [...byTakers.values()].filter(({ takers }) => takers.length > 0);
  const strays = [...byTakers.values()].flatMap(({ takers, positions }) => (takers.length > 0 ? [] : positions));
  const roundsOf = (split: Split): Rounds => new Rounds(tree.root, sharesOf(queues, split), keepsGivenOrder);

  let chosen: number[] | undefined;
  let isGuess = false;
  let tried = 0;
  for (const split of splitsOf(queues)) {
    tried++;
    if (isGuess || tried > mostSplits) break;
    const rounds = roundsOf(split);
    if (!rounds.isValid) continue;
    const paired = positionsIn(rounds.order('paired'), queues, split);
    const first = chosen ?? paired;
    const packed = tree.repeatsGroups ? positionsIn(rounds.order('packed'), queues, split) : paired;
    isGuess = [paired, packed].some((order) => order.some((position, index) => position !== first[index]));
    chosen = first;
  }
  if (!chosen) {
    const split = queues.map(filledInTurn);
    chosen = positionsIn(roundsOf(split).order('paired'), queues, split);
    isGuess = tried > mostSplits;
  }
  return { items: [...chosen, ...strays].flatMap((position) => given[position] ?? []), isGuess };
}

function sharesOf(queues: readonly Queue[], split: Split): Shares {
  const shares = new Map<Slot, { count: number; first: number }>();
  queues.forEach(({ takers, positions: [first = 0] }, queue) => {
    takers.forEach((slot, taker) => {
      const count = split[queue]?.[taker] ?? 0;
      if (count > 0) remember(shares, slot, () => ({ count: 0, first })).count += count;
    });
  });
  return shares;
}

/** Gives each slot in turn the earliest element that is left of those that it takes. */
function positionsIn(order: readonly Slot[], queues: readonly Queue[], split: Split): number[] {
  const sources = new Map<Slot, { left: number; waiting: number[] }[]>();
  queues.forEach(({ takers, positions }, queue) => {
    const waiting = positions.toReversed();
    takers.forEach((slot, taker) => {
      remember(sources, slot, () => []).push({ left: split[queue]?.[taker] ?? 0, waiting });
    });
  });
  return order.flatMap((slot) => {
    const open = sources.get(slot)?.filter(({ left }) => left > 0) ?? [];
    const [source] = open.sort((a, b) => (a.waiting.at(-1) ?? 0) - (b.waiting.at(-1) ?? 0));
    if (!source) return [];
    source.left--;
    return source.waiting.pop() ?? [];
  });
}

/** Each slot takes as many as it can, and the first takes what is too much for all. */
function filledInTurn({ takers, positions }: Queue): number[] {
  let left = positions.length;
  const counts = takers.map(({ capacity }) => {
    const count = Math.min(left, capacity);
    left -= count;
    return count;
  });
  return counts.map((count, taker) => (taker === 0 ? count + left : count));
}

function* splitsOf(queues: readonly Queue[]): Generator<Split> {
  const split = queues.map(({ positions }) => [positions.length]);
  const shared = queues.flatMap((queue, index) => (queue.takers.length > 1 ? [{ queue, index }] : []));
  function* vary(from: number): Generator<Split> {
    const next = shared[from];
    if (!next) return yield split;
    for (const counts of waysToShare(next.queue)) {
      split[next.index] = counts;
      yield* vary(from + 1);
    }
  }
  yield* vary(0);
}

/** An even share among the declared elements comes first: it is what a long run of a group needs. */
function* waysToShare({ takers, positions }: Queue): Generator<number[]> {
  const declared = takers.filter(({ particle }) => particle.kind === 'element');
  const even = positions.length / declared.length;
  if (declared.length > 1 && Number.isInteger(even)) yield takers.map((slot) => (declared.includes(slot) ? even : 0));
  yield* waysToCount(positions.length, takers);
}

function* waysToCount(total: number, [slot, ...others]: Takers): Generator<number[]> {
  if (!slot) return yield [];
  const roomInOthers = others.reduce((room, { capacity }) => room + capacity, 0);
  for (let count = Math.min(total, slot.capacity); count >= Math.max(0, total - roomInOthers); count--)
    for (const rest of waysToCount(total - count, others)) yield [count, ...rest];
}
