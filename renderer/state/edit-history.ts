// What was changed in each open request, so that Undo covers all of it and not only its text.

type Changes = Record<string, unknown>;

interface Step {
  before: Changes;
  after: Changes;
  time: number;
}

/** Keystrokes that follow each other within this time are undone together. */
const typingMilliseconds = 800;
const mostSteps = 200;

const keysOf = (changes: Changes): string => Object.keys(changes).join();

/** Typing changes one text. Adding or removing an item is a step of its own, however fast it follows. */
function isTyping(before: Changes, after: Changes): boolean {
  const lengthOf = (value: unknown): number | undefined => (Array.isArray(value) ? value.length : undefined);
  const keys = Object.keys(after);
  return keys.length === 1 && keys.every((key) => lengthOf(before[key]) === lengthOf(after[key]));
}

export class EditHistory {
  private readonly done: Step[] = [];
  private undone: Step[] = [];

  /** Notes an edit of `content`, and gives the changes to make for it. */
  record(content: Changes, changes: Changes): Changes {
    const rest = this.completionOf(content, changes);
    if (rest) return rest;
    const before = Object.fromEntries(Object.keys(changes).map((key) => [key, content[key]]));
    const last = this.done.at(-1);
    const time = Date.now();
    const continues = last && keysOf(last.after) === keysOf(changes) && time - last.time < typingMilliseconds;
    if (continues && isTyping(last.before, last.after) && isTyping(before, changes))
      Object.assign(last, { after: changes, time });
    else this.done.push({ before, after: changes, time });
    if (this.done.length > mostSteps) this.done.shift();
    this.undone = [];
    return changes;
  }

  undo(): Changes | undefined {
    const step = this.done.pop();
    if (step) this.undone.push(step);
    return step?.before;
  }

  redo(): Changes | undefined {
    const step = this.undone.pop();
    if (step) this.done.push({ ...step, time: 0 });
    return step?.after;
  }

  /**
   * The XML editor has an Undo of its own, for the envelope alone. If that takes back a step which changed more, such as a
   * change of operation, the rest of that step must follow.
   */
  private completionOf(content: Changes, changes: Changes): Changes | undefined {
    if (keysOf(changes) !== 'envelope') return undefined;
    const goes = (from: Changes, to: Changes): boolean =>
      keysOf(to) !== 'envelope' && from.envelope === content.envelope && to.envelope === changes.envelope;
    const index = this.done.findLastIndex(({ before, after }) => goes(after, before));
    if (index >= 0) {
      this.undone = this.done.splice(index, 1);
      return this.undone[0]?.before;
    }
    const next = this.undone.at(-1);
    return next && goes(next.before, next.after) ? this.redo() : undefined;
  }
}
