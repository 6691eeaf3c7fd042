import { remember } from '#shared/collections';

/** A pattern of XML Schema Part 2, appendix F. A string is the JavaScript source that matches one character. */
export type Atom = string | Branches;
export type Branches = { atom: Atom; min: number; max: number }[][];

type Positions = ReadonlySet<number>;

/** How much a quantifier adds to the risk of backtracking. A narrow range, such as that of `?`, adds little. */
function quantifierWeight(min: number, max: number): number {
  if (max - min > 16) return 1;
  return max > min ? 0.125 : 0;
}

/** Whether a backtracking engine could need more than one pass, as it does for `(\w+ ?)*` or `.*a.*b`. */
export function mayBacktrack(branches: Branches): boolean {
  const choices = (within: Branches): number =>
    within.flat().reduce((sum, { atom, min, max }) => {
      const inner = typeof atom === 'string' ? 0 : choices(atom) + (atom.length > 1 && max > 1 ? 1 : 0);
      return sum + inner * Math.min(max, 2) + quantifierWeight(min, max);
    }, 0);
  return choices(branches) >= 2;
}

/** Follows all paths through the pattern at once, as a set of positions in the text, and so never backtracks. */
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
    } else {
      for (const pieces of atom) {
        const ends = pieces.reduce((reached, piece) => afterPiece(piece, text, reached), from);
        for (const position of ends) to.add(position);
      }
    }
    return to;
  }

  function afterPiece({ atom, min, max }: Branches[number][number], text: string, from: Positions): Positions {
    let frontier = from;
    // More repeats than there are characters can only be empty ones.
    for (let times = 0; times < Math.min(min, text.length + 1) && frontier.size > 0; times++)
      frontier = afterAtom(atom, text, frontier);
    if (max <= min) return frontier;
    const reached = new Set(frontier);
    for (let times = min; times < max && frontier.size > 0; times++) {
      frontier = new Set([...afterAtom(atom, text, frontier)].filter((position) => !reached.has(position)));
      for (const position of frontier) reached.add(position);
    }
    return reached;
  }

  return (text) => afterAtom(pattern, text, new Set([0])).has(text.length);
}
