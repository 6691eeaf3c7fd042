import { remember } from '#shared/collections';

/** A pattern of XML Schema Part 2, appendix F. A string is the JavaScript source that matches one character. */
export type Atom = string | Branches;
export type Branches = { atom: Atom; min: number; max: number }[][];

type Positions = ReadonlySet<number>;

/** Whether a backtracking engine could need more than one pass, as it does for `(\w+ ?)*` or `.*a.*b`. */
export function mayBacktrack(branches: Branches): boolean {
  const choices = (within: Branches): number =>
    within.flat().reduce((sum, { atom, min, max }) => {
      const inner = typeof atom === 'string' ? 0 : choices(atom) + (atom.length > 1 && max > 1 ? 1 : 0);
      return sum + inner * Math.min(max, 2) + (max - min > 16 ? 1 : max > min ? 0.125 : 0);
    }, 0);
  return choices(branches) >= 2;
}

/** Follows every way through the pattern at once, as a set of positions in the text, and so never backtracks. */
export function positionMatcher(pattern: Branches): (text: string) => boolean {
  const characters = new Map<string, RegExp>();

  function afterAtom(atom: Atom, text: string, from: Positions): Positions {
    const to = new Set<number>();
    if (typeof atom === 'string') {
      const character = remember(characters, atom, () => new RegExp(atom, 'uy'));
      for (const position of from) {
        character.lastIndex = position;
        if (character.test(text)) to.add(character.lastIndex);
      }
    } else
      for (const pieces of atom)
        for (const position of pieces.reduce((reached, piece) => afterPiece(piece, text, reached), from))
          to.add(position);
    return to;
  }

  function afterPiece({ atom, min, max }: Branches[number][number], text: string, from: Positions): Positions {
    let front = from;
    // More repeats than there are characters can only be empty ones.
    for (let times = 0; times < Math.min(min, text.length + 1) && front.size > 0; times++)
      front = afterAtom(atom, text, front);
    if (max <= min) return front;
    const reached = new Set(front);
    for (let times = min; times < max && front.size > 0; times++) {
      front = new Set([...afterAtom(atom, text, front)].filter((position) => !reached.has(position)));
      for (const position of front) reached.add(position);
    }
    return reached;
  }

  return (text) => afterAtom(pattern, text, new Set([0])).has(text.length);
}
