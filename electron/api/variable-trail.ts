import type { RowTexts, StepVariable, StepVariables } from '#shared/kept-runs';
import { rowKey } from '#shared/kept-runs';
import type { StepResult } from '#shared/runs';
import { mask, shorten } from '#shared/text';
import type { TableRow } from '../runner/run';
import type { StepReport } from '../runner/step-report';
import type { Masker } from '../secrets/masker';
import type { Variable } from '../settings/expand';
import { longestShown, rowText, shownValue } from './shown-values';

/** Most values stay the same from step to step, so each is kept once and the steps point to it. */
export interface StoredTrail {
  values: StepVariable[];
  steps: { values: number[]; leftOut: number }[];
}

const bounds = { perStep: 200, values: 200_000, characters: 20_000_000 };
const sourceOrder: StepVariable['source'][] = ['set', 'captured', 'table', 'option', 'defined'];

const keyOf = ({ name, source, value }: Omit<StepVariable, 'isWhole'>): string =>
  JSON.stringify([name, source, value && shorten(value, longestShown)]);

export function variablesOfStep({ values, steps }: StoredTrail, index: number): StepVariables {
  const step = steps[index];
  return { variables: step?.values.flatMap((at) => values[at] ?? []) ?? [], leftOut: step?.leftOut ?? 0 };
}

/** The variables as they were at each step of a run, and the values of its rows. All of it is masked. */
export class VariableTrail {
  readonly stored: StoredTrail = { values: [], steps: [] };
  readonly rows = new Map<string, string>();
  private readonly changedRows = new Map<string, string>();
  private readonly indices = new Map<string, number>();
  private characters = 0;

  constructor(private readonly overrides: Readonly<Record<string, string>> = {}) {}

  add({ variables, set, masker }: StepReport, result: StepResult, tableRows: readonly TableRow[]): void {
    const cells = new Map(tableRows.flatMap((row) => row.cells));
    const own = Array.from(set, ([name, value]) => ({ name, value, source: 'set' as const }));
    const given = Array.from(variables, ([name, variable]) => ({
      name,
      value: variable.value,
      source: this.sourceOf(name, variable, cells),
    }));
    const all = [...own, ...given].sort((a, b) => sourceOrder.indexOf(a.source) - sourceOrder.indexOf(b.source));
    const values = all
      .slice(0, bounds.perStep)
      .flatMap((each) => this.keep(each, masker, variables.get(each.name)?.secret) ?? []);
    this.stored.steps.push({ values, leftOut: all.length - values.length });

    tableRows.forEach((row, depth) => {
      const text = rowText(row.cells, (name, value) => {
        const index = this.keep({ name, value, source: 'table' }, masker, variables.get(name)?.secret);
        return this.stored.values[index ?? -1]?.value ?? '…';
      });
      const key = rowKey(result, depth);
      if (this.rows.get(key) !== text) this.changedRows.set(key, text);
      this.rows.set(key, text);
    });
  }

  /** The rows that are new, or newly masked, since the last call. */
  takeChangedRows(): RowTexts {
    const changed = [...this.changedRows];
    this.changedRows.clear();
    return changed;
  }

  private sourceOf(name: string, variable: Variable, cells: ReadonlyMap<string, string>): StepVariable['source'] {
    const { value, template, secret } = variable;
    if (template) return 'defined';
    if (value !== undefined && cells.get(name) === value) return 'table';
    if (value !== undefined && this.overrides[name] === value) return 'option';
    return secret ? 'defined' : 'captured';
  }

  /** Gives the value's index, or undefined if the run has too many values to keep. */
  private keep(variable: Omit<StepVariable, 'isWhole'>, masker: Masker, isSecret = false): number | undefined {
    const { name, value, source } = variable;
    const key = keyOf(variable);
    const index = this.indices.get(key) ?? this.stored.values.length;
    const known = this.stored.values[index];
    if (!known && (index >= bounds.values || this.characters > bounds.characters)) return undefined;
    if (!known) this.characters += key.length;
    // A later step may show that a value is a credential. It is then masked for the earlier steps too.
    const shown = value && (isSecret ? mask : shownValue(name, known?.value ?? value, masker));
    this.stored.values[index] = { name, source, value: shown, isWhole: shown === value };
    this.indices.set(key, index);
    const whenSet = shown === value ? undefined : this.indices.get(keyOf({ name, value, source: 'set' }));
    if (whenSet !== undefined) this.stored.values[whenSet] = { name, source: 'set', value: shown, isWhole: false };
    return index;
  }
}
