import type { StepResult } from '#shared/runs';

export type Note = NonNullable<StepResult['notes']>[number];

export function ownNote({ notes = [] }: StepResult): string | undefined {
  return notes.find(({ layer }) => layer === 'request')?.text;
}

export const noteTitle = ({ layer, name }: Note): string => `Notes on the ${layer} ${name}`;

/** Gathers the notes above some steps. Many steps bring the same note, and a report shows it once. */
export class InheritedNotes {
  private readonly byFile = new Map<string | undefined, Note>();

  /** Gives those that no earlier step has brought. */
  add({ notes = [] }: StepResult): Note[] {
    const fresh = notes.filter(({ layer, id }) => layer !== 'request' && !this.byFile.has(id));
    for (const note of fresh) this.byFile.set(note.id, note);
    return fresh;
  }

  all(): Note[] {
    return [...this.byFile.values()];
  }
}
