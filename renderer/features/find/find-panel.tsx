import './find.css';
import { CaseSensitive, Undo2, WholeWord, X } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import type { Found, Query, TextQuery } from '#shared/contract/find';
import { plural } from '#shared/text';
import { serviceId } from '#shared/workspace/ids';
import { renameVariable, showFind } from '../../actions/find';
import { MatchList, Notes } from '../../actions/match-list';
import { undoRewrite, useCanUndoRewrite } from '../../actions/rewrite';
import { ReplaceDialog } from '../../actions/rewrite-dialogs';
import { useFind } from '../../state/find';
import { useWorkspace } from '../../state/workspace';
import { Button, IconButton, Input } from '../../ui/controls';
import { showDialog } from '../../ui/dialogs';
import { SidePanel } from '../../ui/side-panel';
import { ErrorText } from '../../ui/states';
import { openMatch } from './open-match';
import { useFound } from './use-found';

function previewReplacement(): void {
  const { typed, replacement } = useFind.getState();
  if (typed.text !== '') void showDialog((close) => <ReplaceDialog query={typed} to={replacement} close={close} />);
}

function SearchFields({ onDown }: { onDown: () => void }): ReactNode {
  const { typed, replacement } = useFind();
  const change = (changes: Partial<TextQuery>): void => useFind.setState({ typed: { ...typed, ...changes } });
  return (
    <>
      <div className="line">
        <Input
          className="grow"
          label="Find in the workspace"
          placeholder="Find"
          value={typed.text}
          onChange={(text) => change({ text })}
          onKeyDown={({ key }) => {
            if (key === 'ArrowDown' || key === 'Enter') onDown();
          }}
        />
        <IconButton
          icon={CaseSensitive}
          label="Match case"
          aria-pressed={typed.matchCase === true}
          onClick={() => change({ matchCase: !typed.matchCase })}
        />
        <IconButton
          icon={WholeWord}
          label="Whole word"
          aria-pressed={typed.wholeWord === true}
          onClick={() => change({ wholeWord: !typed.wholeWord })}
        />
      </div>
      <div className="line">
        <Input
          className="grow"
          label="Replace with"
          placeholder="Replace with"
          value={replacement}
          onChange={(text) => useFind.setState({ replacement: text })}
          onKeyDown={(event) => {
            if (event.key !== 'Enter') return;
            event.preventDefault();
            previewReplacement();
          }}
        />
        <Button disabled={typed.text === ''} onClick={previewReplacement}>
          Replace…
        </Button>
      </div>
    </>
  );
}

function UsesHeading({ uses: { kind, name } }: { uses: Exclude<Query, TextQuery> }): ReactNode {
  const serviceName = useWorkspace(({ byId }) => byId.get(serviceId(name))?.name);
  return (
    <>
      <div className="line">
        <p className="grow find-subject">
          Uses of the {kind} <strong>{kind === 'service' ? (serviceName ?? name) : name}</strong>
        </p>
        <IconButton icon={X} label="Back to the search" onClick={showFind} />
      </div>
      {kind === 'variable' && <Button onClick={() => renameVariable(name)}>Rename everywhere…</Button>}
    </>
  );
}

function summaryOf({ files, matchCount, fileCount, isPartial }: Found): string {
  if (matchCount === 0) return isPartial ? 'Searching…' : 'Nothing was found.';
  const counts = `${plural(matchCount, 'match', 'matches')} in ${plural(fileCount, 'file')}`;
  if (isPartial) return `${counts} so far…`;
  const listed = files.reduce((sum, { matches }) => sum + matches.length, 0);
  return listed < matchCount ? `${counts}. The first ${listed.toLocaleString('en')} are listed.` : `${counts}.`;
}

const isBlank = (query: Query | undefined): boolean => !query || (query.kind === 'text' && query.text === '');

export function FindPanel(): ReactNode {
  const { typed, uses, wantsFocus } = useFind();
  const query = uses ?? typed;
  const answer = useFound(query);
  const found = isBlank(query) || isBlank(answer.query) ? undefined : answer.found;
  const canUndo = useCanUndoRewrite();
  const panel = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!wantsFocus) return;
    const first = panel.current?.querySelector<HTMLElement>('input, button');
    first?.focus();
    if (first instanceof HTMLInputElement) first.select();
    useFind.setState({ wantsFocus: false });
  }, [wantsFocus]);
  const waiting = isBlank(query) ? 'Search all requests, checks, scripts, headers, notes and variables.' : 'Searching…';
  return (
    <SidePanel
      title="Find"
      actions={canUndo && <IconButton icon={Undo2} label="Undo the last replacement or rename" onClick={undoRewrite} />}
    >
      <div ref={panel} className="fill">
        <div className="find-fields stack">
          {uses ? (
            <UsesHeading uses={uses} />
          ) : (
            <SearchFields onDown={() => panel.current?.querySelector<HTMLElement>('.list')?.focus()} />
          )}
          <div className="find-summary stack" role="status">
            {answer.error ? (
              <ErrorText error={answer.error} />
            ) : (
              <p className="dim">{found ? summaryOf(found) : waiting}</p>
            )}
            {found && <Notes notes={found.notes} />}
          </div>
        </div>
        {found && found.files.length > 0 && (
          <MatchList key={JSON.stringify(answer.query)} label="Matches" files={found.files} onOpen={openMatch} />
        )}
      </div>
    </SidePanel>
  );
}
