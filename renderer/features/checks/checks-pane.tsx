import './checks.css';
import { ChevronDown, Trash2 } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import type { ExchangeSummary } from '#shared/contract/exchanges';
import type { Check } from '#shared/workspace/checks';
import { Button, Checkbox, Chip, IconButton, Input, Section } from '../../ui/controls';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { ErrorText } from '../../ui/states';
import { changeChecks, checkValue, removeCheck, updateSnapshot } from './actions';
import { CheckFields } from './check-fields';
import { CheckLog, SideBySide } from './check-results';
import { blankChecks, kindTitles } from './kinds';
import { OutcomeIcon } from './outcome-icon';
import { verdictOf, type Verdicts } from './verdicts';

interface ChecksPaneProps {
  id: string;
  checks: Check[] | undefined;
  summary: ExchangeSummary | undefined;
  verdicts: Verdicts;
}

/** Brings a check into view when it is added below the others, and goes to what is still to be filled in. */
function useNewestInView(count: number): (element: HTMLElement | null) => void {
  const last = useRef<HTMLElement>(null);
  const before = useRef(count);
  useEffect(() => {
    if (count > before.current) {
      last.current?.scrollIntoView({ block: 'nearest' });
      last.current?.querySelector<HTMLElement>('.mono:placeholder-shown')?.focus();
    }
    before.current = count;
  }, [count]);
  return (element) => void (last.current = element);
}

export function ChecksPane({ id, checks = [], summary, verdicts }: ChecksPaneProps): ReactNode {
  const subject = summary?.hasMessage ? { request: id, summary } : undefined;
  const newest = useNewestInView(checks.length);
  const add = (blank: Check): unknown =>
    blank.type === 'snapshot' && subject ? checkValue(subject) : changeChecks(id, (present) => [...present, blank]);
  const menu = blankChecks.flatMap((group): MenuEntry[] => [
    ...group.map((blank) => ({ label: kindTitles[blank.type], run: () => add(blank) })),
    'separator',
  ]);
  const hint =
    checks.length === 0
      ? 'With none, a run passes this request if it gets a SOAP answer that is not a fault. Add one here, or right-click a value in the response.'
      : !summary && 'Send the request to see whether they pass.';

  const card = (check: Check, index: number): ReactNode => {
    const title = kindTitles[check.type];
    const verdict = verdictOf(check, checks, verdicts);
    const change = (changed: Check): void => changeChecks(id, (present) => present.with(index, changed));
    const on = check.enabled !== false;
    return (
      <div
        key={`${index} ${check.type}`}
        ref={index === checks.length - 1 ? newest : undefined}
        className={`card stack check ${on ? '' : 'off'}`}
        role="group"
        aria-label={`Check: ${check.name ?? title}`}
      >
        <div className="line" style={{ gap: 6 }}>
          <Checkbox
            label="Use this check"
            checked={on}
            onChange={(checked) => change({ ...check, enabled: checked ? undefined : false })}
          />
          <Input
            className="check-name"
            label="Name of the check"
            title="Type to name this check"
            placeholder={title}
            value={check.name ?? ''}
            onChange={(name) => change({ ...check, name: name || undefined })}
          />
          {check.name && <Chip>{title}</Chip>}
          {verdict && <OutcomeIcon outcome={verdict.outcome} />}
          <IconButton icon={Trash2} label="Remove this check" onClick={() => removeCheck(id, index)} />
        </div>
        {on && (
          <CheckFields check={check} onChange={change} onSnapshot={subject && (() => updateSnapshot(subject, index))} />
        )}
        {verdict?.outcome === 'failed' && check.type !== 'unconverted' && <SideBySide result={verdict} />}
        {verdict && <CheckLog result={verdict} />}
      </div>
    );
  };

  return (
    <div className="page stack">
      <Section
        title="Checks"
        hint={hint}
        actions={
          <Button aria-haspopup="menu" onClick={(event) => showMenu(event, menu)}>
            Add check <ChevronDown className="dim" />
          </Button>
        }
      >
        {verdicts.error && <ErrorText error={verdicts.error} />}
        {checks.map(card)}
      </Section>
    </div>
  );
}
