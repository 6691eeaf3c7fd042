import { FileCode } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ProxyPreview, ProxySubject, WrittenProxy } from '#shared/contract/proxy';
import { LatherError, type ErrorData } from '#shared/errors';
import { formatBytes, listOf, plural } from '#shared/text';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { CodeEditor } from '../../editor/code-editor';
import { Field, Input } from '../../ui/controls';
import { askChoice } from '../../ui/dialogs';
import { Pending, SeverityIcon } from '../../ui/states';
import { VirtualList } from '../../ui/virtual-list';
import { pickPath } from '../../actions/pick-path';
import './mapping-options.css';

function suggestedPackage(service: string): string {
  const words = service.replace(/(?<=[a-z\d])(?=[A-Z])/g, ' ').toLowerCase();
  return [...(words.match(/[a-z\d]+/g) ?? ['soap']), 'client'].join('-');
}

export interface ProxyDraft {
  packageName: string;
  setPackageName: (name: string) => void;
  show: (path: string) => void;
  preview?: ProxyPreview;
  error?: ErrorData;
  /** Asks for a folder and writes the client there. Returns a summary, or undefined if the user cancels. */
  write: () => Promise<string | undefined>;
}

/** Previews the generated client. With no subject, nothing is generated. */
export function useProxyDraft(subject: ProxySubject | undefined, serviceName: string): ProxyDraft {
  const [typed, setPackageName] = useState<string>();
  const [path, show] = useState<string>();
  const packageName = typed ?? suggestedPackage(serviceName);
  const input = subject && { subject, packageName: packageName.trim() || undefined };
  const { value: preview, error } = useCall('proxy.preview', input && { ...input, path }, { delay: 60 });

  const write = async (): Promise<string | undefined> => {
    const folder = input && (await pickPath({ mode: 'folder', title: 'Choose a folder for the client' }));
    if (!input || !folder) return undefined;
    const written = await call('proxy.write', { ...input, folder }).catch(async (failure: unknown) => {
      if (!(failure instanceof LatherError) || failure.code !== 'conflict') throw failure;
      const agreed = await askChoice('Overwrite these files?', failure.message, ['Overwrite']);
      return agreed && call('proxy.write', { ...input, folder, overwrite: true });
    });
    return written && describeWritten(written, folder);
  };
  return { packageName, setPackageName, show, preview, error, write };
}

function describeWritten({ files, removed, kept }: WrittenProxy, folder: string): string {
  return [
    `Wrote ${plural(files.length, 'file')} to ${folder}.`,
    removed.length > 0 && `Removed ${listOf(removed, 'and', 3)}.`,
    kept.length > 0 && `Kept ${listOf(kept, 'and', 3)}: no longer needed, but edited.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function MappingOptions({ draft }: { draft: ProxyDraft }): ReactNode {
  const { packageName, setPackageName, show, preview, error } = draft;
  return (
    <>
      <Field label="Package name" hint="With none, only the sources are written, for a folder inside your own project.">
        <Input mono value={packageName} onChange={setPackageName} />
      </Field>
      {preview ? <FilePreview preview={preview} onShow={show} /> : <Pending error={error} />}
    </>
  );
}

function FilePreview({ preview, onShow }: { preview: ProxyPreview; onShow: (path: string) => void }): ReactNode {
  const { clients, files, mappings, notes, shown } = preview;
  const classes = listOf(
    clients.map(({ name }) => name),
    'and',
    2,
  );
  return (
    <>
      <p className="dim">
        A TypeScript client{classes && `: ${classes}`}
        {mappings > 0 && `, with ${plural(mappings, 'type mapping')}`}. Your credentials stay out of it.
      </p>
      {notes.length > 0 && (
        <p className="problem" title={notes.join('\n')}>
          <SeverityIcon severity="warning" />
          <span className="grow">
            {notes[0]} {notes.length > 1 && `And ${plural(notes.length - 1, 'more note')}.`}
          </span>
        </p>
      )}
      <div className="proxy-files">
        <div className="fill framed">
          <VirtualList
            label="Generated files"
            role="listbox"
            count={files.length}
            current={files.findIndex(({ path }) => path === shown.path)}
            onCurrent={(index) => onShow(files[index]?.path ?? shown.path)}
            row={(index) => ({
              title: files[index]?.path,
              children: (
                <>
                  <FileCode className="dim" />
                  <span className="grow cut">{files[index]?.path}</span>
                  <span className="fixed">{formatBytes(files[index]?.size ?? 0)}</span>
                </>
              ),
            })}
          />
        </div>
        <div className="fill framed">
          <CodeEditor key={shown.path} label="Generated code" language="typescript" value={shown.text} />
        </div>
      </div>
      {shown.cut && <p className="dim">This is only the start of {shown.path}. All of it is written.</p>}
    </>
  );
}
