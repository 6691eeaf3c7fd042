import { ArrowUp, File, Folder } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { PickOptions } from '#shared/contract/app';
import { call } from '../state/connection';
import { useApp } from '../state/preferences';
import { useCall } from '../state/use-call';
import { Field, IconButton, Input } from '../ui/controls';
import { askChoice, Modal, showDialog, type Close } from '../ui/dialogs';
import { Failed } from '../ui/states';
import { VirtualList } from '../ui/virtual-list';
import { useWorkspace } from '../state/workspace';

let lastFolder: string | undefined;

/** A browser's own dialog gives no paths, so the web host has this one. */
function FilePicker({ mode, title, suggestedName = '', close }: PickOptions & { close: Close<string> }): ReactNode {
  const [folder, setFolder] = useState(lastFolder ?? (mode === 'folder' ? undefined : useWorkspace.getState().root));
  const [name, setName] = useState(suggestedName);
  const [current, setCurrent] = useState(-1);
  const { value: listing, error, stale } = useCall('files.list', { path: folder || undefined }, { delay: 100 });
  const entries = listing?.entries.filter((entry) => entry.folder || mode !== 'folder') ?? [];

  const enter = (path: string | undefined): void => {
    setFolder(path);
    setCurrent(-1);
  };
  const finish = async (chosen = name): Promise<void> => {
    if (!listing) return;
    // A whole path leads to its folder first, where the file can be seen.
    const [, directory, file] = /^((?:[A-Za-z]:)?[\\/](?:.*[\\/])?)([^\\/]*)$/.exec(chosen) ?? [];
    if (directory !== undefined) {
      enter(directory);
      setName(file ?? '');
      return;
    }
    const replaces = mode === 'save' && entries.some((entry) => entry.name === chosen);
    if (replaces && !(await askChoice('Replace the file?', `${chosen} already exists.`, ['Replace']))) return;
    lastFolder = listing.path;
    const separator = listing.path.endsWith(listing.separator) ? '' : listing.separator;
    close(chosen ? listing.path + separator + chosen : listing.path);
  };
  const openEntry = (index: number): void => {
    const entry = entries[index];
    if (entry?.folder) enter(entry.path);
    else if (entry) void finish(entry.name);
  };
  const select = (index: number): void => {
    setCurrent(index);
    if (entries[index]?.folder === false) setName(entries[index].name);
  };
  const submit = {
    label: { file: 'Open', folder: 'Choose this folder', save: 'Save' }[mode],
    run: () => finish(),
    disabled: !listing || stale || (mode !== 'folder' && !name),
  };
  return (
    <Modal title={title} size="tall" close={close} submit={submit}>
      <div className="line">
        <Input label="Folder" mono value={folder ?? listing?.path ?? ''} onChange={enter} />
        <IconButton
          icon={ArrowUp}
          label="Up one folder"
          disabled={!listing?.parent}
          onClick={() => enter(listing?.parent)}
        />
      </div>
      <div className="fill framed">
        {error ? (
          <Failed error={error} />
        ) : (
          <VirtualList
            label="Files"
            role="listbox"
            count={entries.length}
            current={current}
            onCurrent={select}
            onKey={({ key }) => {
              if (key === 'Enter') openEntry(current);
            }}
            row={(index) => ({
              onDoubleClick: () => openEntry(index),
              children: (
                <>
                  {entries[index]?.folder ? <Folder className="accent" /> : <File className="dim" />}
                  <span className="cut">{entries[index]?.name}</span>
                </>
              ),
            })}
          />
        )}
      </div>
      <Field label={mode === 'folder' ? 'Or a new folder in it' : 'File name'}>
        <Input value={name} onChange={setName} />
      </Field>
    </Modal>
  );
}

export function pickPath(options: PickOptions): Promise<string | undefined> {
  return useApp.getState().native
    ? call('files.pick', options)
    : showDialog<string>((close) => <FilePicker {...options} close={close} />);
}
