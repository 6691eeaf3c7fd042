import type { ValueRow } from '#shared/contract/inspector';
import { listOf } from '#shared/text';
import { formatPath, type PathStep } from '#shared/values';
import { kindOf, serviceId } from '#shared/workspace/ids';
import type { Capture } from '#shared/workspace/scope';
import { call } from '../../state/connection';
import { openTab } from '../../state/tabs';
import { askText } from '../../ui/dialogs';
import type { MenuEntry } from '../../ui/menu';
import { copyText, notify } from '../../ui/toasts';
import { checkFault, checkValue, valueCheckMenu } from '../checks/actions';
import { checkedVariableName } from '../environments/actions';
import { refreshVariables } from '../../state/variables';
import { withCaptures } from '../header-editor/captures';
import { editMapping, ownersFor } from '../mappings/mapping-dialog';
import { addMappings } from '../mappings/mapping-editor';
import { saveAsMockResponse } from '../mocks/actions';
import { changeScope, fileAt } from '../../state/documents';
import { pickPath } from '../../actions/pick-path';
import { useWorkspace } from '../../state/workspace';
import { showPreview, showTable } from './dialogs';
import { requestFor } from '../../actions/request-for';
import type { InspectedExchange } from '../../state/inspected';

/** The file that keeps what is learned from a response. It is the request's service, if the request has one. */
export const ownerOf = ({ request }: InspectedExchange): string => ownersFor(request)[0]?.[0] ?? request;

/** Sets the variables from a response that has already arrived. Returns a warning if it could not set them all. */
async function captureNow(id: string, captures: Capture[]): Promise<string | undefined> {
  const { masked, absent } = await call('exchange.capture', { id, captures });
  await refreshVariables();
  const names = (variables: string[]): string =>
    listOf(
      variables.map((name) => `{{${name}}}`),
      'and',
    );
  if (masked.length > 0)
    return `Send the request again to set ${names(masked)}: secrets are masked in this copy of the response.`;
  return absent.length > 0 ? `This response has no value for ${names(absent)}.` : undefined;
}

export async function capture(
  subject: InspectedExchange,
  from: Capture['from'],
  path: string,
  suggested: string,
): Promise<void> {
  const { summary } = subject;
  const request = await requestFor(subject);
  if (request === undefined) return;
  const name = await askText({
    title: 'Capture as a variable',
    label: 'Name',
    value: suggested,
    hint: `Each time this request is sent, {{name}} is set to ${path || 'the detail'}.`,
    submit: 'Capture',
  });
  if (!name) return;
  const captures = [{ variable: checkedVariableName(name), from, path }];
  await changeScope(request, (scope) => ({ captures: withCaptures(scope.captures, captures) }));
  const warning = await captureNow(summary.id, captures);
  // The request is opened because a capture made in the runner would otherwise stay unsaved in a request with no tab.
  openTab(request, { exchange: summary.id });
  notify(warning ?? `Captured {{${name}}}.`);
}

/** Adds the header to the service's other requests, with captures that renew its values from each response. */
export async function sendWithEveryCall({ request, summary }: InspectedExchange, name: string): Promise<void> {
  const { header, captures } = await call('exchange.sessionHeader', { id: summary.id, name });
  const owner = kindOf(request) === 'service' ? request : serviceId(fileAt('request', request)?.service ?? '');
  const service = useWorkspace.getState().byId.get(owner);
  const localName = (xml: string): string | undefined => /<(?:[^\s<>:]+:)?([^\s<>/]+)/.exec(xml)?.[1];
  await changeScope(service?.id ?? 'lather.yaml', (scope) => ({
    soapHeaders: [...(scope.soapHeaders ?? []).filter(({ xml }) => localName(xml) !== name), header],
    captures: withCaptures(scope.captures, captures),
  }));
  const warning = await captureNow(summary.id, captures);
  const advice = warning ?? `Sending ${summary.operation ?? 'this request'} again renews it.`;
  notify(`${name} now goes with every other call of ${service?.name ?? 'this workspace'}. ${advice}`);
}

export async function saveToFile(
  { summary }: InspectedExchange,
  what: 'body' | 'value' | 'attachment',
  path: PathStep[],
  suggestedName: string,
): Promise<void> {
  const file = await pickPath({
    mode: 'save',
    title: 'Save to a file',
    suggestedName: suggestedName.replace(/[^\p{L}\p{N}_.-]+/gu, '-'),
  });
  if (file === undefined) return;
  await call('inspector.save', { id: summary.id, what, path, file });
  notify(`Saved ${file}.`);
}

const copy = async (
  { summary }: InspectedExchange,
  as: 'value' | 'xpath' | 'json' | 'exact-json' | 'curl',
  path: PathStep[],
): Promise<void> => copyText(await call('inspector.copy', { id: summary.id, as, path }));

export const mapAs = ({ request }: InspectedExchange, element: string): Promise<undefined> =>
  editMapping(request, { element });
export const isHeaderBlock = ({ path }: ValueRow): boolean => path[0] === 'headers' && path.length === 2;
export const hasPreview = ({ kind }: ValueRow): boolean => kind === 'simple' || kind === 'xml' || kind === 'attachment';

export function captureSourceOf([section]: PathStep[]): Capture['from'] {
  return section === 'headers' || section === 'fault' ? section : 'values';
}

export function valueMenu(subject: InspectedExchange, row: ValueRow, showXml: () => void): MenuEntry[] {
  const { path, element, kind } = row;
  if (kind === 'gap') return [];
  const name = String(path.findLast((step) => typeof step === 'string' && step !== '#text')).replace('@', '');
  return [
    isHeaderBlock(row) && { label: 'Send this header with every call', run: () => sendWithEveryCall(subject, name) },
    ...valueCheckMenu(subject, path),
    kind !== 'section' && {
      label: 'Capture as a variable…',
      run: () => capture(subject, captureSourceOf(path), formatPath(path.slice(1)), name),
    },
    element !== undefined && { label: 'Map this as…', run: () => mapAs(subject, element) },
    'separator',
    { label: 'Show in the XML', run: showXml },
    kind === 'array' && { label: 'Show as a table', run: () => showTable(subject.summary.id, path, name) },
    hasPreview(row) && { label: 'Preview', run: () => showPreview(subject.summary.id, path, name) },
    'separator',
    { label: 'Copy the value', run: () => copy(subject, 'value', path) },
    { label: 'Copy as JSON', run: () => copy(subject, 'json', path) },
    { label: 'Copy in the exact JSON form', run: () => copy(subject, 'exact-json', path) },
    { label: 'Copy the XPath', run: () => copy(subject, 'xpath', path) },
    hasPreview(row) && { label: 'Save to a file…', run: () => saveToFile(subject, 'value', path, name) },
  ];
}

async function learn(subject: InspectedExchange): Promise<void> {
  const mappings = await call('exchange.learn', { id: subject.summary.id });
  if (mappings.length === 0) notify('There is nothing to learn: no value of this response states a type of its own.');
  else await addMappings(ownerOf(subject), mappings, 'Learned');
}

async function saveToMock({ request, summary }: InspectedExchange, status: number): Promise<void> {
  const { service, operation = summary.operation } = fileAt('request', request) ?? {};
  const envelope = await call('inspector.copy', { id: summary.id, as: 'envelope', path: [] });
  await saveAsMockResponse({ service, operation, status, envelope });
}

async function saveReport({ summary: { id, operation = 'exchange' } }: InspectedExchange): Promise<void> {
  const file = await pickPath({
    mode: 'save',
    title: 'Save a report',
    suggestedName: `${operation.replace(/[^\p{L}\p{N}_.-]+/gu, '-')}.md`,
  });
  if (file === undefined) return;
  await call('doctor.report', { id, file });
  notify(`Saved ${file}.`);
}

export function responseMenu(subject: InspectedExchange): MenuEntry[] {
  const { kind, content, hasMessage, fault, status, operation = 'response' } = subject.summary;
  return [
    kind !== 'callback' && { label: 'Copy the request as curl', run: () => copy(subject, 'curl', []) },
    hasMessage && !fault && { label: 'Copy the values as JSON', run: () => copy(subject, 'json', ['values']) },
    hasMessage &&
      !fault && { label: 'Copy the values in the exact JSON form', run: () => copy(subject, 'exact-json', ['values']) },
    status !== undefined && {
      label: 'Save the response to a file…',
      run: () => saveToFile(subject, 'body', [], `${operation}.${content === 'text' ? 'txt' : (content ?? 'xml')}`),
    },
    status !== undefined && !kind && { label: 'Save as a mock response…', run: () => saveToMock(subject, status) },
    !kind && {
      label: 'Copy a report as Markdown',
      run: async () => copyText(await call('doctor.report', { id: subject.summary.id })),
    },
    !kind && { label: 'Save a report as Markdown…', run: () => saveReport(subject) },
    hasMessage && { label: 'Learn mappings from this response', run: () => learn(subject) },
    'separator',
    fault && { label: 'Check for this fault', run: () => checkFault(subject, fault) },
    hasMessage && { label: 'Check against a snapshot of this response', run: () => checkValue(subject) },
  ];
}
