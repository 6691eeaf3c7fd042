import { useState, type DragEvent, type ReactNode } from 'react';
import type { ImportReport, ImportSource, WantedRoot } from '#shared/contract/imports';
import type { Input } from '#shared/contract/index';
import { toErrorData } from '#shared/errors';
import { listOf, plural } from '#shared/text';
import { kindOf } from '#shared/workspace/ids';
import { call, startJob } from '../../state/connection';
import { openTab } from '../../state/tabs';
import { Button } from '../../ui/controls';
import { askChoice, Modal, showDialog, type Close } from '../../ui/dialogs';
import { Busy } from '../../ui/states';
import { attempt } from '../../ui/toasts';
import { sourceOfFile } from '../proxy-wizard/use-source';
import { openWizard, openWizardOn } from '../proxy-wizard/wizard';
import { saveChangedSettings } from '../../state/documents';
import { pickPath } from '../../actions/pick-path';
import { refresh } from '../../state/refresh';
import { setExpanded, touch } from '../../state/workspace';
import { showImportReport } from './import-report';

/** Shows a dialog during the import. Closing the dialog cancels the import. */
async function importOnce(
  input: Omit<Input<'import.run'>, 'job'>,
): Promise<ImportReport | { question: WantedRoot } | undefined> {
  await saveChangedSettings();
  const job = startJob(() => undefined);
  let closeDialog: Close | undefined;
  void showDialog((close) => {
    closeDialog = close;
    return (
      <Modal title="Importing" close={job.cancel}>
        <Busy text="Reading and writing files…" />
      </Modal>
    );
  });
  try {
    return await call('import.run', { ...input, job: job.id });
  } finally {
    job.end();
    closeDialog?.();
    await refresh();
  }
}

const [allow, goWithout] = ['Read them', 'Import without them'] as const;

function askForRoot({ folder, files }: WantedRoot): Promise<string | undefined> {
  const names = files.map((file) => file.slice(folder.length + 1));
  const text =
    `The project names ${plural(files.length, 'file')} outside its own folder: ${listOf(names, 'and')}. ` +
    `If you agree, Lather reads what the project names under ${folder}, and copies it into the workspace. It reads no hidden file.`;
  return askChoice("Read files above the project's folder?", text, [allow, goWithout], { isRisky: true });
}

/** A WSDL that has been reached may name files further up, so the question can come again. */
async function runImport(
  source: ImportSource,
  root?: string,
  asksForRoot = true,
): Promise<ImportReport | 'cancelled' | undefined> {
  const result = await importOnce({ source, root, asksForRoot });
  if (!result || !('question' in result)) return result;
  const { folder } = result.question;
  const answer = await askForRoot(result.question);
  if (answer === undefined) return 'cancelled';
  return answer === allow ? runImport(source, folder, folder !== root) : runImport(source, root, false);
}

function showReport(report: ImportReport): Promise<void> {
  const { created } = report;
  touch();
  setExpanded(
    created.filter((id) => kindOf(id) === 'folder'),
    true,
  );
  const request = created.find((id) => kindOf(id) === 'request');
  if (request) openTab(request);
  return showImportReport(report);
}

/** Resolves when the import has ended, without waiting for the user to close its report or the wizard. */
async function importFrom(source: ImportSource): Promise<void> {
  const report = await runImport(source);
  if (report === 'cancelled') return;
  if (report) void showReport(report);
  else void openWizardOn('path' in source ? { address: source.path } : source);
}

/** A file that cannot be imported goes to the wizard, which reads it as a WSDL and explains any problem. */
export async function importDropped(file: File): Promise<void> {
  const given = await sourceOfFile(file);
  const source = 'address' in given ? { path: given.address } : { ...given, name: file.name };
  const report = await runImport(source).catch((error: unknown) => {
    if (toErrorData(error).code === 'unknown-format') return undefined;
    throw error;
  });
  if (report === 'cancelled') return;
  if (report) await showReport(report);
  else await openWizard(file);
}

function ImportDialog({ close }: { close: Close }): ReactNode {
  const [text, setText] = useState('');
  const importAndClose = async (source: ImportSource): Promise<void> => {
    await importFrom(source);
    close();
  };
  const choose = async (mode: 'file' | 'folder'): Promise<void> => {
    const path = await pickPath({
      mode,
      title: mode === 'file' ? 'Import a file' : 'Import a composite SoapUI project',
    });
    if (path !== undefined) await importAndClose({ path });
  };
  const onDrop = (event: DragEvent): void => {
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    close();
    attempt(() => importDropped(file));
  };
  return (
    <div style={{ display: 'contents' }} onDrop={onDrop}>
      <Modal
        title="Import"
        size="wide"
        close={close}
        submit={{
          label: 'Import the text',
          disabled: text.trim() === '',
          run: () => importAndClose({ text }),
        }}
      >
        <p>
          Choose a SoapUI project, a Postman collection or environment, or a HAR file. You can also drop one here, or
          anywhere on the window.
        </p>
        <p className="line">
          <Button onClick={() => choose('file')}>Choose a file…</Button>
          <Button onClick={() => choose('folder')}>Choose a composite project…</Button>
        </p>
        <label className="stack" style={{ gap: 'var(--space-6)' }}>
          Or paste a curl command, an HTTP request or an envelope
          <textarea
            className="input mono"
            rows={10}
            spellCheck={false}
            value={text}
            onChange={(event) => setText(event.target.value)}
          />
        </label>
        <p className="dim">
          Nothing in the workspace is overwritten. Passwords become secrets, and an import runs no script.
        </p>
      </Modal>
    </div>
  );
}

export const showImport = (): Promise<undefined> => showDialog((close) => <ImportDialog close={close} />);
