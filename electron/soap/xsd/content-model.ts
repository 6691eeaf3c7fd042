import type { QName } from '../xml/names';
import { admits, isEmptiable, type ElementParticle, type ModelGroup, type Particle, type Wildcard } from './model';
import { declarationFor } from './substitution';

export type Term = ElementParticle | Wildcard;

export interface ContentMatch {
  /** Whether the names are a whole, valid content. */
  complete: boolean;
  /** How many of the names fit the model. */
  matched: number;
  /** What may come after those, in the schema's order. */
  expected: Term[];
  /** The term that takes each name that fits. Where the model leaves that open, an element comes before a wildcard. */
  terms: Term[];
}

export function termAccepts(term: Term, name: QName): boolean {
  if (term.kind === 'any') return admits(term, name.namespace);
  return declarationFor(term.element, name) !== undefined;
}

/**
 * Matches child names against a content model. It follows all possible paths at once, as sets of positions,
 * because real schemas are often not deterministic, which is one reason why libxml2 refuses them.
 */
export function matchContent(model: Particle, names: readonly QName[]): ContentMatch {
  let matched = 0;
  let expected = new Set<Term>();
  const terms: Term[] = [];

  /** Whether the term accepts the name at this position. It also records the furthest match and what is expected there. */
  const tryTerm = (term: Term, position: number): boolean => {
    if (position === matched) expected.add(term);
    const name = names[position];
    if (!name || !termAccepts(term, name)) return false;
    const earlier = terms[position];
    if (!earlier || (earlier.kind === 'any' && term.kind === 'element')) terms[position] = term;
    if (position === matched) {
      matched = position + 1;
      expected = new Set();
    }
    return true;
  };

  const inAnyOrder = (group: ModelGroup, start: number): number[] => {
    const unused = new Set(group.particles.filter((each) => each.kind === 'element' || each.kind === 'any'));
    const counts = new Map<Term, number>();
    for (let position = start; ; position++) {
      const term = [...unused].find((each) => tryTerm(each, position));
      if (!term) return [...unused].every((each) => each.min <= (counts.get(each) ?? 0)) ? [position] : [];
      counts.set(term, (counts.get(term) ?? 0) + 1);
      if (counts.get(term) === term.max) unused.delete(term);
    }
  };

  const once = (particle: Particle, starts: number[]): number[] => {
    switch (particle.kind) {
      case 'element':
      case 'any':
        return starts.filter((position) => tryTerm(particle, position)).map((position) => position + 1);
      case 'sequence':
        return particle.particles.reduce((positions, each) => repeated(each, positions), starts);
      case 'choice':
        return particle.particles.length === 0
          ? starts
          : [...new Set(particle.particles.flatMap((each) => repeated(each, starts)))];
      case 'all':
        return starts.flatMap((start) => inAnyOrder(particle, start));
    }
  };

  const repeated = (particle: Particle, starts: number[]): number[] => {
    if (starts.length === 0) return starts;
    // Most particles are single elements, and need none of the sets below.
    const [start = 0] = starts;
    if (starts.length === 1 && particle.kind === 'element' && particle.max === 1) {
      const skipped = particle.min === 0 ? starts : [];
      return tryTerm(particle, start) ? [...skipped, start + 1] : skipped;
    }
    const min = isEmptiable(particle) ? 0 : particle.min;
    const ends = new Set(min === 0 ? starts : []);
    let frontier = starts;
    for (let times = 1; times <= particle.max && frontier.length > 0; times++) {
      frontier = once(particle, frontier);
      if (times < min) continue;
      frontier = frontier.filter((position) => !ends.has(position));
      for (const position of frontier) ends.add(position);
    }
    return [...ends];
  };

  const complete = repeated(model, [0]).includes(names.length);
  return { complete, matched, expected: [...expected], terms };
}
