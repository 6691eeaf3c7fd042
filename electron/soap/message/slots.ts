import { remember } from '#shared/collections';
import { clark, type QName } from '../xml/names';
import { termAccepts, type Term } from '../xsd/content-model';
import type { Particle } from '../xsd/model';

/** A particle at one place in a content model. A group that is used twice shares its particles, but not its slots. */
export interface Slot {
  readonly particle: Particle;
  readonly inner: readonly Slot[];
  /** How often it can occur, with the groups around it. */
  readonly capacity: number;
}

/** The slots that can take a name, elements before wildcards. Names that the same slots take share one. */
export type Takers = readonly Slot[];

export class SlotTree {
  readonly root: Slot;
  repeatsGroups = false;
  private readonly leaves: { slot: Slot; term: Term }[] = [];
  private readonly byName = new Map<string, Takers>();
  private readonly byLeaves = new Map<string, Takers>();

  constructor(model: Particle) {
    this.root = this.build(model, 1);
    this.leaves.sort((a, b) => Number(a.term.kind === 'any') - Number(b.term.kind === 'any'));
  }

  takersOf(name: QName): Takers {
    // A wildcard takes names without end, and a contract stays in memory for long.
    if (this.byName.size > 10_000) this.byName.clear();
    return remember(this.byName, clark(name), () => {
      const taking = this.leaves.filter(({ term }) => termAccepts(term, name));
      const key = taking.map((leaf) => this.leaves.indexOf(leaf)).join();
      return remember(this.byLeaves, key, () => taking.map(({ slot }) => slot));
    });
  }

  private build(particle: Particle, outerCapacity: number): Slot {
    const capacity = particle.max === 0 || outerCapacity === 0 ? 0 : particle.max * outerCapacity;
    if (particle.kind !== 'element' && particle.kind !== 'any') {
      if (capacity > 1) this.repeatsGroups = true;
      return { particle, capacity, inner: particle.particles.map((each) => this.build(each, capacity)) };
    }
    const slot = { particle, capacity, inner: [] };
    this.leaves.push({ slot, term: particle });
    return slot;
  }
}

const trees = new WeakMap<Particle, SlotTree>();

export function slotsOf(model: Particle): SlotTree {
  return remember(trees, model, () => new SlotTree(model));
}
