import type { ExchangeSummary } from '#shared/contract/exchanges';
import { placeholdersIn } from '#shared/templates';
import { formatPath, type PathStep } from '#shared/values';
import type { Check } from '#shared/workspace/checks';
import { call } from '../../app/connection';
import { openTab } from '../../app/tabs';
import type { MenuEntry } from '../../ui/menu';
import { notify } from '../../ui/toasts';
import { requestFor } from '../inspector/request-for';
import type { Subject } from '../inspector/subject';
import { edit, fileAt, loadDocument } from '../workspace/documents';

const checksOf = (id: string): Check[] => fileAt('request', id)?.checks ?? [];

export function changeChecks(id: string, change: (checks: Check[]) => Check[]): void {
  edit<'request'>(id, { checks: change(checksOf(id)) });
}

export function removeCheck(id: string, index: number): void {
  const removed = checksOf(id).slice(index, index + 1);
  changeChecks(id, (checks) => checks.toSpliced(index, 1));
  notify('Removed the check.', {
    label: 'Undo',
    run: () => changeChecks(id, (checks) => checks.toSpliced(index, 0, ...removed)),
  });
}

/** Shows the change beside the response that it came from, which may have been in the runner. */
async function changeFromResponse(subject: Subject, change: (checks: Check[]) => Check[]): Promise<void> {
  const request = await requestFor(subject);
  if (request === undefined) return;
  await loadDocument(request);
  changeChecks(request, change);
  openTab(request, { pane: 'checks', exchange: subject.summary.id });
}

const addCheck = (subject: Subject, check: Check): Promise<void> =>
  changeFromResponse(subject, (checks) => [...checks, check]);

/** With no path, a snapshot of every value. */
export async function checkValue(subject: Subject, path?: PathStep[]): Promise<void> {
  await addCheck(subject, await call('exchange.proposeCheck', { id: subject.summary.id, path }));
}

/** A server's own `{{name}}` would be taken for a variable. */
const isLiteral = (text: string): boolean => placeholdersIn(text).length === 0;

export function checkHeader(subject: Subject, header: string, value: string): Promise<void> {
  return addCheck(
    subject,
    isLiteral(value) ? { type: 'header', header, is: 'equals', value } : { type: 'header', header, is: 'present' },
  );
}

export const checkXPath = (subject: Subject, expression: string): Promise<void> =>
  addCheck(subject, { type: 'xpath', expression });

export function checkFault(subject: Subject, fault: NonNullable<ExchangeSummary['fault']>): Promise<void> {
  const { code, reason, detailText } = fault;
  // Some stacks give every fault the same reason, and say what went wrong in a line of detail.
  const message = /^.{1,120}$/.test(detailText) ? detailText : reason;
  const literal = (text: string): string | undefined => (text && isLiteral(text) ? text : undefined);
  return addCheck(subject, { type: 'fault', code: literal(code), text: literal(message) });
}

/** Takes the response's values anew, and keeps the check's name and what it ignores. */
export async function updateSnapshot({ request, summary }: Subject, index: number): Promise<void> {
  const taken = await call('exchange.proposeCheck', { id: summary.id });
  if (taken.type !== 'snapshot') return;
  changeChecks(request, (checks) =>
    checks.map((check, at) =>
      at === index && check.type === 'snapshot' ? { ...check, values: taken.values, fault: taken.fault } : check,
    ),
  );
}

function ignoreInSnapshots(subject: Subject, steps: PathStep[]): Promise<void> {
  return changeFromResponse(subject, (checks) =>
    checks.map((check) =>
      check.type === 'snapshot'
        ? { ...check, ignore: [...new Set([...(check.ignore ?? []), formatPath(steps)])] }
        : check,
    ),
  );
}

/** What the menu of a value offers about checks. `path` is the inspector's. */
export function valueCheckMenu(subject: Subject, path: PathStep[]): MenuEntry[] {
  const [section, ...steps] = path;
  if (steps.length === 0) return [];
  const ignorable = section !== 'headers' && checksOf(subject.request).some(({ type }) => type === 'snapshot');
  const inEveryItem = steps.map((step) => (typeof step === 'number' ? '*' : step));
  return [
    { label: 'Check this value', run: () => checkValue(subject, path) },
    ignorable && { label: 'Ignore in the snapshot', run: () => ignoreInSnapshots(subject, steps) },
    ignorable &&
      steps.some((step) => typeof step === 'number') && {
        label: 'Ignore in the snapshot, in every item',
        run: () => ignoreInSnapshots(subject, inEveryItem),
      },
  ];
}
