import type { ReactNode } from 'react';
import { checkName, replacesCheck } from '#shared/checks';
import type { Effective } from '#shared/contract/editing';
import type { Check } from '#shared/workspace/checks';
import { Checkbox, Chip, Section } from '../../ui/controls';
import { From } from '../../parts/provenance';
import { changeChecks } from './actions';

type Inherited = Effective['checks'];

/** Two checks have the same key if they differ only in `enabled` and in the order of their fields. */
const comparisonKey = (check: Check): string =>
  JSON.stringify(Object.entries({ ...check, enabled: undefined }).sort(([a], [b]) => a.localeCompare(b)));

/** Whether a check only repeats an inherited one to turn it off. It then appears as the inherited check's checkbox. */
export function onlySwitchesOff(check: Check, inherited: Inherited): boolean {
  return check.enabled === false && inherited.some(({ value }) => comparisonKey(value) === comparisonKey(check));
}

export function InheritedChecks({ id, own, inherited }: { id: string; own: Check[]; inherited: Inherited }): ReactNode {
  if (inherited.length === 0) return null;
  const row = (each: Inherited[number], index: number): ReactNode => {
    const { value: check, from } = each;
    const replacement = own.find((other) => replacesCheck(other, check));
    const isReplaced = replacement !== undefined && replacement.enabled !== false;
    const setOn = (on: boolean): void =>
      changeChecks(id, (checks) =>
        on ? checks.filter((other) => !replacesCheck(other, check)) : [...checks, { ...check, enabled: false }],
      );
    return (
      <div key={index} className="line">
        {!isReplaced && (
          <Checkbox label={`Use the check ${checkName(check)}`} checked={!replacement} onChange={setOn} />
        )}
        <span className={`grow cut ${replacement ? 'dim' : ''}`}>
          {checkName(check)}
          {isReplaced && ' is replaced by a check above'}
        </span>
        {check.type === 'groovy' && check.name && <Chip>Groovy</Chip>}
        {from && <From from={from} pane="checks" />}
      </div>
    );
  };
  return <Section title="Inherited checks">{inherited.map(row)}</Section>;
}
