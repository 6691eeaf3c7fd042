import type { Place, Skipped } from '#shared/contract/imports';

/** The files that an import wrote, by the names that its report uses, such as "Orders / Create / Send". */
export class Places {
  /** The collection of a SoapUI project, whose notes keep what belongs nowhere else. */
  project: string | undefined;
  private readonly ids = new Map<string, string>();

  /** Of two with the same name, the first is kept. */
  add(name: string, id: string): void {
    if (!this.ids.has(name)) this.ids.set(name, id);
  }

  /** Gives the id of the innermost file that the start of `what` names. */
  locate({ what, why }: Skipped): Place {
    const ends = [...Array.from(what.matchAll(/ \/ |: /g), ({ index }) => index), what.length];
    const id = ends.map((end) => this.ids.get(what.slice(0, end))).findLast((each) => each !== undefined);
    return { what, why, id: id ?? this.project };
  }
}
