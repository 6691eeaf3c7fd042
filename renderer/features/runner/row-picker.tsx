import './runner.css';
import { ChevronDown, Table } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ChosenRow } from '#shared/contract/variables';
import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import { foldersAbove, kindOf } from '#shared/workspace/ids';
import type { Tab } from '#shared/workspace/session';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { chooseRows, useVariables } from '../../state/variables';
import { useStamp, useWorkspace } from '../../state/workspace';
import { Button } from '../../ui/controls';
import { askText } from '../../ui/dialogs';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { search } from '../../ui/search-dialog';
import { notify } from '../../ui/toasts';

const mostInMenu = 10;

async function findRow(texts: string[]): Promise<number | undefined> {
  const choices = texts.map((detail, index) => ({
    group: 'Rows',
    label: `Row ${index + 1}`,
    detail,
    value: index + 1,
  }));
  return search(`Find a row among the first ${texts.length.toLocaleString('en')}`, choices);
}

async function askRow({ row, total }: ChosenRow): Promise<number | undefined> {
  const typed = await askText({ title: 'Go to a row', label: 'Row number', value: String(row), submit: 'Go' });
  if (typed === undefined) return undefined;
  const number = Number(typed);
  if (Number.isInteger(number) && number >= 1 && number <= total) return number;
  throw new LatherError('usage', `The table has no row "${typed}".`, `Give a number from 1 to ${total}.`);
}

/** What the folder's requests captured belongs to the row that they were sent on, and must not go out with another. */
async function changeRow(folder: string, row: number): Promise<void> {
  const onEachRow = useWorkspace
    .getState()
    .entries.filter(({ id, step }) => foldersAbove(id).includes(folder) && !step?.phase);
  const requests = new Set(onEachRow.map(({ name }) => name));
  const captured = [...useVariables.getState().variables.values()].filter(
    ({ origin, missing }) => origin && !missing && requests.has(origin.name),
  );
  for (const { name, origin } of captured) await call('variables.forget', { name, awaits: origin?.name });
  await chooseRows({ [folder]: row });
  const names = listOf(
    captured.map(({ name }) => name),
    'and',
    4,
  );
  if (captured.length > 0)
    notify(`These values were captured on another row, and have to be captured again: ${names}.`);
}

/** The menu has the rows around the chosen one. A longer table can also be searched. */
async function showRows(button: Element, chosen: ChosenRow): Promise<void> {
  const { folder, row, total } = chosen;
  const texts = await call('variables.rowTexts', { folder });
  const choose = (number: number | undefined): unknown =>
    number !== undefined && number !== row && changeRow(folder, number);
  const first = Math.max(1, Math.min(row - mostInMenu / 2, total - mostInMenu + 1));
  const near = Array.from({ length: Math.min(total, mostInMenu) }, (_unused, index): MenuEntry => {
    const number = first + index;
    return { label: `Row ${number}`, detail: texts[number - 1], checked: number === row, run: () => choose(number) };
  });
  const isLong = total > mostInMenu;
  showMenu(button, [
    ...near,
    'separator',
    isLong && { label: 'Find a row…', run: async () => choose(await findRow(texts)) },
    isLong && { label: 'Go to a row…', run: async () => choose(await askRow(chosen)) },
  ]);
}

/** The row of each table that the request is sent on. The choice holds for every request of the table's folder. */
export function RowPicker({ tab }: { tab: Tab }): ReactNode {
  const id = tab.beside ?? tab.id;
  const byId = useWorkspace((state) => state.byId);
  // A table's file can change unnoticed, so it is looked at again after each send.
  const stamp = [useStamp(), tab.exchange];
  const { value = [], answers, error } = useCall('variables.rows', kindOf(id) ? { id } : undefined, { stamp });
  if (error)
    return (
      <span className="row-picker line error" title={`${error.message} ${error.hint}`}>
        <Table /> The rows cannot be read
      </span>
    );
  if (answers?.id !== id || value.length === 0) return null;
  return (
    <span className="row-picker line">
      {value.map((chosen) => {
        const folder = byId.get(chosen.folder)?.name ?? '';
        return (
          <Button
            key={chosen.folder}
            look="quiet"
            aria-haspopup="menu"
            title={`The requests of ${folder} are sent with the values of this row.`}
            onClick={({ currentTarget }) => showRows(currentTarget, chosen)}
          >
            <Table />
            <span className={chosen.row > chosen.total ? 'error' : undefined}>
              {value.length > 1 ? `${folder}: row` : 'Row'} {chosen.row} of {chosen.total.toLocaleString('en')}
            </span>
            <ChevronDown />
          </Button>
        );
      })}
    </span>
  );
}
