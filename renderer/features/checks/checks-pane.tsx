import './checks.css';
import { ChevronDown, Trash2 } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import type { ExchangeSummary } from '#shared/contract/exchanges';
import { unknownFieldOf, type Check } from '#shared/workspace/checks';
import { Button, Checkbox, Chip, Field, IconButton, Input, Section } from '../../ui/controls';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { ErrorText } from '../../ui/states';
import { useInherited } from '../../parts/overrides';
import { useRevealedIndex } from '../problems/store';
import { useTarget } from '../../state/targets';
import { changeChecks, checksToAdd, checkValue, removeCheck, updateSnapshot } from './actions';
import { CheckFields } from './check-fields';
import { CheckLog, Failure } from './check-results';
import { GroovyCheck } from './groovy-check';
import { InheritedChecks, onlySwitchesOff } from './inherited-checks';
import { blankChecksFor, kindTitles } from './kinds';
import { OutcomeIcon } from './outcome-icon';
import { VerdictSettings } from './verdict-settings';
import { verdictOf, type Verdicts } from './verdicts';
import { hasExchange, stepKindOf, type StepKind } from '#shared/workspace/step';
import { StepSelect } from '../../parts/step-select';
import { useFile } from '../../state/documents';
import { isForAnyResponse } from '#shared/checks';

interface ChecksPaneProps {
  id: string;
  checks: Check[] | undefined;
  /** `summary` and `verdicts` are undefined for a folder, a service and the workspace. */
  summary?: ExchangeSummary;
  verdicts?: Verdicts;
  /** Shown before the checks. */
  above?: ReactNode;
}

/** When a check is added, scrolls to it and focuses its first empty field. Returns the ref for the last check. */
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
  return (element) => {
    last.current = element;
  };
}

const sharedHint = 'These are made on the response of every request that inherits them. A request can switch one off.';

const stepHints: Partial<Record<StepKind, string>> = {
  callback: 'These are made on the call that comes in.',
  check: 'Each looks at the latest response of an earlier step, or at a variable.',
  jump: 'The step jumps if all of these pass, and goes on if one does not. With none, it always jumps.',
};

function hintFor(kind: StepKind | undefined, checks: Check[], summary: ExchangeSummary | undefined): string | false {
  if (!kind) return sharedHint;
  const hint = stepHints[kind];
  if (hint) return hint;
  if (checks.length > 0) return !summary && 'Send the request to see whether they pass.';
  if (kind === 'http') return 'A status other than 2xx, or a broken body, fails this request even with no checks.';
  return 'A fault or a broken answer fails this request even with no checks. Add one here, or right-click a value in the response.';
}

const scrollTo = (element: HTMLElement | null): void => element?.scrollIntoView({ block: 'nearest' });

export function ChecksPane({ id, checks = [], summary, verdicts, above }: ChecksPaneProps): ReactNode {
  const request = useFile('request', id);
  const kind = request && stepKindOf(request);
  const looksBack = kind === 'check' || kind === 'jump';
  const inherited = (useInherited(id, useTarget(id))?.checks ?? []).filter(({ value }) => value.enabled !== false);
  const revealed = useRevealedIndex(id, 'checks');
  const subject = summary?.hasMessage ? { request: id, summary } : undefined;
  const setNewestElement = useNewestInView(checks.length);
  const add = async (blank: Check): Promise<void> => {
    if (blank.type === 'snapshot' && subject) {
      await checkValue(subject);
      return;
    }
    const added = await checksToAdd(id, blank, summary);
    changeChecks(id, (present) => [...present, ...added]);
  };
  const menu = blankChecksFor(kind).flatMap((group): MenuEntry[] => [
    ...group.map((blank) => ({ label: kindTitles[blank.type], run: () => add(blank) })),
    'separator',
  ]);
  const card = (check: Check, index: number): ReactNode => {
    if (onlySwitchesOff(check, inherited)) return null;
    const title = kindTitles[check.type];
    const verdict = verdicts && verdictOf(check, checks, verdicts);
    // A Groovy check shows its own result, since that may be of a later try.
    const plainVerdict = check.type === 'groovy' ? undefined : verdict;
    const newestRef = index === checks.length - 1 ? setNewestElement : undefined;
    const change = (changed: Check): void => changeChecks(id, (present) => present.with(index, changed));
    const on = check.enabled !== false;
    const unknownField = unknownFieldOf(check);
    return (
      <div
        key={`${index} ${check.type}`}
        ref={index === revealed ? scrollTo : newestRef}
        className={`card stack check ${on ? '' : 'off'} ${index === revealed ? 'revealed' : ''}`}
        role="group"
        aria-label={`Check: ${check.name ?? title}`}
      >
        <div className="line" style={{ gap: 'var(--space-6)' }}>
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
        {on && looksBack && check.type !== 'variable' && check.type !== 'unconverted' && (
          <Field label="Looks at">
            <StepSelect
              id={id}
              none="The last request"
              value={check.of}
              offers={({ stepKind }) => stepKind !== undefined && hasExchange(stepKind)}
              onChange={(of) => change({ ...check, of })}
            />
          </Field>
        )}
        {on && check.type === 'groovy' && (
          <GroovyCheck
            id={id}
            script={check.script}
            onChange={(script) => change({ ...check, script })}
            exchange={summary?.id}
            result={verdict}
          />
        )}
        {on && (
          <CheckFields check={check} onChange={change} onSnapshot={subject && (() => updateSnapshot(subject, index))} />
        )}
        {plainVerdict?.outcome === 'failed' && <Failure result={plainVerdict} />}
        {unknownField !== undefined && (
          <p>
            <Button onClick={() => change({ ...check, [unknownField]: undefined })}>
              Remove the unknown field "{unknownField}"
            </Button>
          </p>
        )}
        {plainVerdict && <CheckLog result={plainVerdict} />}
      </div>
    );
  };

  return (
    <div className="page stack">
      {above}
      <Section
        title={kind === 'jump' ? 'Conditions' : 'Checks'}
        hint={hintFor(kind, checks, summary)}
        actions={
          <Button aria-haspopup="menu" onClick={(event) => showMenu(event, menu)}>
            Add {kind === 'jump' ? 'condition' : 'check'} <ChevronDown className="dim" />
          </Button>
        }
      >
        {verdicts?.error && <ErrorText error={verdicts.error} />}
        {checks.map(card)}
      </Section>
      {!looksBack && kind !== 'callback' && (
        <InheritedChecks
          id={id}
          own={checks}
          inherited={kind === 'http' ? inherited.filter(({ value }) => isForAnyResponse(value)) : inherited}
        />
      )}
      {!looksBack && <VerdictSettings id={id} />}
    </div>
  );
}
