import type { ExchangeSummary } from '#shared/contract/exchanges';
import { placeholdersIn } from '#shared/templates';
import { mask } from '#shared/text';
import { formatPath, type PathStep } from '#shared/values';
import type { Check } from '#shared/workspace/checks';
import { call } from '../../state/connection';
import { openTab } from '../../state/tabs';
import type { MenuEntry } from '../../ui/menu';
import { notify } from '../../ui/toasts';
import { requestFor } from '../../actions/request-for';
import type { InspectedExchange } from '../../state/inspected';
import { edit, fileAt, loadDocument } from '../../state/documents';
import { targetOf } from '../../state/targets';

function checksOf(id: string): Check[] {
  const file = fileAt('request', id) ?? fileAt('folder', id) ?? fileAt('service', id) ?? fileAt('workspace', id);
  return file?.checks ?? [];
}

export function changeChecks(id: string, change: (checks: Check[]) => Check[]): void {
  const checks = change(checksOf(id));
  edit<'request'>(id, { checks: checks.length > 0 ? checks : undefined });
}

/**
 * Returns the check, preceded by "Not a fault" if it is the request's first check and the response is a good one. The
 * list then shows everything that is required of the response.
 */
export async function checksToAdd(id: string, check: Check, summary: ExchangeSummary | undefined): Promise<Check[]> {
  const isGoodAnswer = summary?.hasMessage && !summary.fault && (summary.status ?? 0) < 300;
  if (!isGoodAnswer || checksOf(id).length > 0 || check.type === 'no-fault' || check.type === 'fault') return [check];
  const { checks: inherited } = await call('request.effective', { target: targetOf(id, '') });
  const isCovered = inherited.some(({ value }) => value.type === 'no-fault');
  return isCovered ? [check] : [{ type: 'no-fault' }, check];
}

export function removeCheck(id: string, index: number): void {
  const removed = checksOf(id).slice(index, index + 1);
  changeChecks(id, (checks) => checks.toSpliced(index, 1));
  notify('Removed the check.', {
    label: 'Undo',
    run: () => changeChecks(id, (checks) => checks.toSpliced(index, 0, ...removed)),
  });
}

/** Changes the request, then opens its checks beside the response. That response may have been shown in the runner. */
async function changeFromResponse(subject: InspectedExchange, change: (request: string) => unknown): Promise<void> {
  const request = await requestFor(subject);
  if (request === undefined) return;
  await loadDocument(request);
  await change(request);
  openTab(request, { pane: 'checks', exchange: subject.summary.id });
}

async function addCheck(subject: InspectedExchange, check: Check): Promise<void> {
  await changeFromResponse(subject, async (request) => {
    const added = await checksToAdd(request, check, subject.summary);
    changeChecks(request, (checks) => [...checks, ...added]);
  });
}

/** Adds a check of the value at `path`. With no path, it adds a snapshot of every value. */
export async function checkValue(subject: InspectedExchange, path?: PathStep[]): Promise<void> {
  await addCheck(subject, await call('exchange.proposeCheck', { id: subject.summary.id, path }));
}

/** Text from a server cannot go into a check if it contains `{{name}}`, which would be read as a variable. */
const isLiteral = (text: string): boolean => placeholdersIn(text).length === 0;

export function checkHeader(subject: InspectedExchange, header: string, value: string): Promise<void> {
  return addCheck(
    subject,
    isLiteral(value) && !value.includes(mask)
      ? { type: 'header', header, is: 'equals', value }
      : { type: 'header', header, is: 'present' },
  );
}

/** With a text, the result must equal it. With none, or one that a check cannot hold, there must be a result. */
export function checkXPath(subject: InspectedExchange, expression: string, text?: string): Promise<void> {
  // Text that starts like a tag would be compared as XML.
  const isComparable = text !== undefined && isLiteral(text) && !text.includes(mask) && !/^\s*</.test(text);
  return addCheck(subject, { type: 'xpath', expression, expected: isComparable ? text : undefined });
}

/** One short value must stay as it is now, and several must stay as many. */
export function checkJsonPath(
  subject: InspectedExchange,
  path: string,
  found: { total: number; isSingle: boolean; texts: string[] },
): Promise<void> {
  const [text = ''] = found.texts;
  if (!found.isSingle) return addCheck(subject, { type: 'json', path, is: 'count', value: String(found.total) });
  const isComparable = isLiteral(text) && !text.includes(mask) && !text.endsWith('…');
  return addCheck(
    subject,
    isComparable ? { type: 'json', path, is: 'equals', value: text } : { type: 'json', path, is: 'present' },
  );
}

export function checkFault(subject: InspectedExchange, fault: NonNullable<ExchangeSummary['fault']>): Promise<void> {
  const { code, reason, detailText } = fault;
  // Some stacks give every fault the same reason, and say what went wrong in a line of detail.
  const message = /^.{1,120}$/.test(detailText) ? detailText : reason;
  const literal = (text: string): string | undefined => (text && isLiteral(text) ? text : undefined);
  return addCheck(subject, { type: 'fault', code: literal(code), text: literal(message) });
}

/** Replaces a snapshot's values with those of the response. The check keeps its name and its ignored paths. */
export async function updateSnapshot({ request, summary }: InspectedExchange, index: number): Promise<void> {
  const taken = await call('exchange.proposeCheck', { id: summary.id });
  if (taken.type !== 'snapshot') return;
  changeChecks(request, (checks) =>
    checks.map((check, at) =>
      at === index && check.type === 'snapshot' ? { ...check, values: taken.values, fault: taken.fault } : check,
    ),
  );
}

function ignoreInSnapshots(subject: InspectedExchange, steps: PathStep[]): Promise<void> {
  const withIgnoredPath = (check: Check): Check =>
    check.type === 'snapshot'
      ? { ...check, ignore: [...new Set([...(check.ignore ?? []), formatPath(steps)])] }
      : check;
  return changeFromResponse(subject, (request) => changeChecks(request, (checks) => checks.map(withIgnoredPath)));
}

/** The entries about checks in a value's menu. `path` is the inspector's path, whose first step names the section. */
export function valueCheckMenu(subject: InspectedExchange, path: PathStep[]): MenuEntry[] {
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
