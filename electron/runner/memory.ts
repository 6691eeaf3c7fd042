import { stepKindOf } from '#shared/workspace/step';
import type { Variable } from '../settings/expand';
import { Jar } from '../transport/cookies';
import type { EarlierExchange } from './flow';
import type { Planned, PlannedFolder } from './plan';
import type { RunOptions } from './run-options';
import { flatten } from './scope';

const readsEarlierSteps = ({ file }: Planned): boolean => ['groovy', 'jump', 'check'].includes(stepKindOf(file));

/** What the steps of one collection leave for the steps after them. */
export class Memory {
  /** A variable has no value here if its capture found nothing. */
  captured: Map<string, Variable>;
  cookies: Jar;
  /** The exchange of the last request or callback. */
  previous: EarlierExchange | undefined;
  /** Holds one exchange for each step, and only where a step may ask for it. */
  private readonly latest: Map<string, EarlierExchange> | undefined;

  constructor(collection?: PlannedFolder, startWith?: RunOptions['startWith'], hasGroovy = false) {
    this.captured = new Map(startWith?.captured);
    this.cookies = startWith?.cookies ?? new Jar();
    this.latest = hasGroovy || flatten(collection?.children ?? []).some(readsEarlierSteps) ? new Map() : undefined;
  }

  /** A step that gave no exchange this time must not keep an older one. */
  keepExchange(id: string, earlier: EarlierExchange | undefined): void {
    this.previous = earlier;
    if (earlier) this.latest?.set(id, earlier);
    else this.latest?.delete(id);
  }

  exchangeOf(id: string): EarlierExchange | undefined {
    return this.latest?.get(id);
  }

  /** A row must not pass because of the captures or the responses of the row before it. */
  startRow({ table, children }: PlannedFolder, before: Memory['captured']): void {
    this.captured = new Map([...before].filter(([name]) => !table?.columns.includes(name)));
    this.previous = undefined;
    if (this.latest) for (const { id } of flatten(children)) this.latest.delete(id);
  }
}
