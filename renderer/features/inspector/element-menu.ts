import type { PointedElement, TextPosition } from '#shared/contract/inspector';
import { formatPath } from '#shared/values';
import { call } from '../../state/connection';
import type { InspectedExchange } from '../../state/inspected';
import type { MenuEntry } from '../../ui/menu';
import { copyText } from '../../ui/toasts';
import { checkValue, checkXPath } from '../checks/actions';
import { capture, captureSourceOf } from './actions';

/** The entries for the element at a place in the response's XML. One that is no decoded value is reached by its XPath. */
export function elementMenu(subject: InspectedExchange, page: number, position: TextPosition): MenuEntry[] {
  const entry = (label: string, act: (element: PointedElement) => unknown): MenuEntry => ({
    label,
    run: async () => act(await call('inspector.elementAt', { id: subject.summary.id, page, position })),
  });
  return [
    entry('Check this value', ({ path, xpath, text }) =>
      path ? checkValue(subject, path) : checkXPath(subject, xpath, text),
    ),
    entry('Capture as a variable…', ({ path, xpath, name }) =>
      path
        ? capture(subject, captureSourceOf(path), formatPath(path.slice(1)), name)
        : capture(subject, 'xpath', xpath, name),
    ),
    entry('Copy the XPath', ({ xpath }) => copyText(xpath)),
  ];
}
