import './match-list.css';
import { Square, SquareCheck, SquareMinus } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { FileMatches, Match } from '#shared/contract/find';
import { plural } from '#shared/text';
import { foldersAbove, kindOf } from '#shared/workspace/ids';
import { useWorkspace } from '../state/workspace';
import { SeverityIcon } from '../ui/states';
import { VirtualList, type RowProps } from '../ui/virtual-list';

/** The positions of the matches that are not to be replaced, by the file's id. */
export type LeftOut = Record<string, number[]>;

interface MatchListProps {
  label: string;
  files: readonly FileMatches[];
  /** For a preview: what each match becomes. */
  to?: string;
  leftOut?: LeftOut;
  onLeftOut?: (leftOut: LeftOut) => void;
  onOpen?: (file: FileMatches, match: Match | undefined) => void;
}

/** A file's own row has no position. */
interface Row {
  file: FileMatches;
  position?: number;
}

/** The sidebar is narrow, so little of the text before a match fits. */
const leadInSidebar = 6;
const leadInPreview = 28;

function whereIs(id: string): string {
  const kind = kindOf(id);
  if (kind && kind !== 'request' && kind !== 'folder') return kind;
  const { byId } = useWorkspace.getState();
  return foldersAbove(id)
    .map((folder) => byId.get(folder)?.name)
    .join(' / ');
}

function Excerpt({ match: { before, text, after }, to, lead }: { match: Match; to?: string; lead: number }): ReactNode {
  return (
    <span className="match-text mono grow">
      {before.length > lead ? `…${before.slice(-lead)}` : before}
      {to === undefined ? <mark>{text}</mark> : <del>{text}</del>}
      {to && <ins>{to}</ins>}
      {after}
    </span>
  );
}

function Tick({ checked }: { checked: boolean | 'mixed' | undefined }): ReactNode {
  if (checked === undefined) return null;
  if (checked === 'mixed') return <SquareMinus className="accent" />;
  return checked ? <SquareCheck className="accent" /> : <Square className="dim" />;
}

function toggled(skipped: readonly number[], { file, position }: Row): number[] {
  if (position === undefined) return skipped.length > 0 ? [] : [...file.matches.keys()];
  return skipped.includes(position) ? skipped.filter((each) => each !== position) : [...skipped, position];
}

function isChecked(skipped: readonly number[], { file, position }: Row): boolean | 'mixed' {
  if (position !== undefined) return !skipped.includes(position);
  if (skipped.length === 0) return true;
  return skipped.length < file.matches.length ? 'mixed' : false;
}

/** Matches under their files, for the Find panel and for a preview. */
export function MatchList({ label, files, to, leftOut, onLeftOut, onOpen }: MatchListProps): ReactNode {
  const rows = useMemo(
    () => files.flatMap((file): Row[] => [{ file }, ...file.matches.map((_match, position) => ({ file, position }))]),
    [files],
  );
  const [current, setCurrent] = useState<number>();
  const activate = (row: Row | undefined): void => {
    if (!row) return;
    onOpen?.(row.file, row.file.matches[row.position ?? 0]);
    onLeftOut?.({ ...leftOut, [row.file.id]: toggled(leftOut?.[row.file.id] ?? [], row) });
  };
  const draw = (row: Row): RowProps => {
    const { file, position } = row;
    const checked = leftOut && isChecked(leftOut[file.id] ?? [], row);
    const common = { 'aria-checked': checked, onClick: () => activate(row) };
    const match = position === undefined ? undefined : file.matches[position];
    if (!match) {
      const where = whereIs(file.id);
      const count = plural(file.matches.length, 'match', 'matches');
      return {
        ...common,
        'aria-level': 1,
        'aria-label': [file.name, where, file.isUnsaved && 'unsaved', count].filter(Boolean).join(', '),
        title: where ? `${file.name} (${where})` : file.name,
        children: (
          <>
            <Tick checked={checked} />
            <span className="match-file cut">{file.name}</span>
            <span className="match-where dim cut">{file.isUnsaved ? `unsaved ${where && `· ${where}`}` : where}</span>
            <span className="dim">{file.matches.length}</span>
          </>
        ),
      };
    }
    const place = match.line === undefined ? match.place : `${match.place}, line ${match.line}`;
    const description = `${place}: ${match.before}${match.text}${match.after}`;
    return {
      ...common,
      className: 'match-row',
      'aria-level': 2,
      'aria-label': description,
      title: description,
      children: (
        <>
          <Tick checked={checked} />
          <Excerpt
            match={match}
            to={checked === false ? undefined : to}
            lead={onOpen ? leadInSidebar : leadInPreview}
          />
          <span className="match-place dim cut">{onOpen ? match.place : place}</span>
        </>
      ),
    };
  };
  return (
    <VirtualList
      label={label}
      role="tree"
      count={rows.length}
      current={current}
      onCurrent={setCurrent}
      onKey={(event) => {
        if (event.key !== 'Enter' && event.key !== ' ') return;
        event.preventDefault();
        activate(rows[current ?? -1]);
      }}
      row={(index) => rows[index] && draw(rows[index])}
    />
  );
}

export function Notes({ notes }: { notes: readonly string[] }): ReactNode {
  return notes.map((note) => (
    <div key={note} className="problem">
      <SeverityIcon severity="warning" />
      <p className="grow">{note}</p>
    </div>
  ));
}
