import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { Preview, Rewrite, TextQuery } from '#shared/contract/find';
import { toErrorData, type ErrorData } from '#shared/errors';
import { plural, shorten } from '#shared/text';
import { Button, Field, Input } from '../ui/controls';
import { Modal, type Close } from '../ui/dialogs';
import { Busy, Empty, ErrorText } from '../ui/states';
import { MatchList, Notes, type LeftOut } from './match-list';
import { applyRewrite, previewRewrite } from './rewrite';

interface Previewed {
  preview?: Preview;
  error?: ErrorData;
}

/** Nothing is given while the preview of this very rewrite is on its way. `round` asks for a fresh one. */
function usePreview(rewrite: Rewrite | undefined, round: number, delay = 0): Previewed {
  const [answer, setAnswer] = useState<Previewed & { rewrite?: Rewrite; round?: number }>({});
  useEffect(() => {
    if (!rewrite) return undefined;
    let isCurrent = true;
    const show = (previewed: Previewed): void => {
      if (isCurrent) setAnswer({ ...previewed, rewrite, round });
    };
    const ask = (): void => {
      previewRewrite(rewrite).then(
        (preview) => show({ preview }),
        (failure: unknown) => show({ error: toErrorData(failure) }),
      );
    };
    const timer = setTimeout(ask, delay);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [rewrite, round, delay]);
  return answer.rewrite === rewrite && answer.round === round ? answer : {};
}

function Waiting({ error }: Previewed): ReactNode {
  if (!error) return <Busy text="Reading the files…" />;
  return (
    <div role="alert">
      <ErrorText error={error} />
    </div>
  );
}

export function ReplaceDialog({ query, to, close }: { query: TextQuery; to: string; close: Close }): ReactNode {
  const rewrite = useMemo(() => ({ query, to }), [query, to]);
  const [round, setRound] = useState(0);
  const [leftOut, setLeftOut] = useState<LeftOut>({});
  const { preview, error } = usePreview(rewrite, round);
  const counts = (preview?.files ?? []).map(({ id, matches }) => matches.length - (leftOut[id]?.length ?? 0));
  const total = counts.reduce((sum, count) => sum + count, 0);
  const matches = plural(total, 'match', 'matches');
  const replace = async (): Promise<void> => {
    if (!preview) return;
    await applyRewrite(
      rewrite,
      preview,
      leftOut,
      `Replaced ${matches} in ${plural(counts.filter(Boolean).length, 'file')}.`,
    );
    close();
  };
  const searchAgain = (): void => {
    setLeftOut({});
    setRound(round + 1);
  };
  return (
    <Modal
      // The dialog's own error is about the earlier preview.
      key={round}
      title={
        to === ''
          ? `Remove "${shorten(query.text, 30)}"`
          : `Replace "${shorten(query.text, 30)}" with "${shorten(to, 30)}"`
      }
      size="tall"
      close={close}
      submit={{ label: preview ? `Replace ${matches}` : 'Replace', run: replace, disabled: total === 0 }}
      footer={<Button onClick={searchAgain}>Search again</Button>}
    >
      {!preview && <Waiting error={error} />}
      {preview && <Notes notes={preview.notes} />}
      {preview?.files.length === 0 && <Empty title="There is nothing to replace" />}
      {preview && preview.files.length > 0 && (
        <>
          <p className="dim">To leave out a match or a file, click it or press Space.</p>
          <MatchList label="Changes" files={preview.files} to={to} leftOut={leftOut} onLeftOut={setLeftOut} />
        </>
      )}
    </Modal>
  );
}

const typingMilliseconds = 200;

export function RenameDialog({ name, close }: { name: string; close: Close<string> }): ReactNode {
  const [typed, setTyped] = useState(name);
  const [round, setRound] = useState(0);
  const to = typed.trim();
  const rewrite = useMemo(
    (): Rewrite | undefined => (to === '' || to === name ? undefined : { query: { kind: 'variable', name }, to }),
    [name, to],
  );
  const { preview, error } = usePreview(rewrite, round, typingMilliseconds);
  const fileCount = Object.keys(preview?.seen ?? {}).length;
  const rename = async (): Promise<void> => {
    if (!rewrite || !preview) return;
    await applyRewrite(rewrite, preview, {}, `Renamed ${name} to ${to} in ${plural(fileCount, 'file')}.`);
    close(to);
  };
  return (
    <Modal
      key={round}
      title={`Rename the variable ${name}`}
      size="tall"
      close={close}
      submit={{ label: 'Rename', run: rename, disabled: fileCount === 0 }}
      footer={<Button onClick={() => setRound(round + 1)}>Search again</Button>}
    >
      <Field label="New name">
        <Input mono value={typed} onChange={setTyped} />
      </Field>
      {!rewrite && <p className="dim">Type a new name to see what will change.</p>}
      {rewrite && !preview && <Waiting error={error} />}
      {preview && <Notes notes={preview.notes} />}
      {preview && fileCount === 0 && <Empty title={`No file uses ${name}`} />}
      {preview && fileCount > 0 && <MatchList label="Changes" files={preview.files} to={to} />}
    </Modal>
  );
}
