import { useState, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Input as InputOf } from '#shared/contract/index';
import { LatherError } from '#shared/errors';
import { chooseFile, Switch } from '../../parts/fields';
import { Button, Field, Input, Select } from '../../ui/controls';
import { Modal, showDialog, type Close } from '../../ui/dialogs';
import { TableSource } from './table-settings';

type RunOptions = Pick<
  InputOf<'run.start'>,
  'bail' | 'strict' | 'endpoint' | 'variables' | 'data' | 'shard' | 'callbackHost'
>;

/** They hold for every run until the workspace is closed. Nothing writes them to a file, since a value may be a secret. */
export const useRunOptions = create<RunOptions>(() => ({}));

function parseVariables(text: string): RunOptions['variables'] {
  const lines = text.split('\n').filter((line) => line.trim() !== '');
  const pairs = lines.map((line) => {
    const equals = line.indexOf('=');
    const name = line.slice(0, Math.max(0, equals)).trim();
    if (name === '') throw new LatherError('usage', `"${line}" names no variable.`, 'Write each line as name=value.');
    return [name, line.slice(equals + 1)];
  });
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

function parseShard(text: string): RunOptions['shard'] {
  if (text.trim() === '') return undefined;
  const [, index = 0, count = 0] = /^\s*(\d{1,6})\s*\/\s*(\d{1,6})\s*$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new LatherError('usage', `"${text}" is not a shard.`, 'Write its number and how many there are, such as 2/3.');
}

function RunOptionsDialog({ close }: { close: Close }): ReactNode {
  const [options, setOptions] = useState(useRunOptions.getState);
  const { bail = false, strict, endpoint = '', variables = {}, data, shard, callbackHost = '' } = options;
  const [shardText, setShardText] = useState(shard ? `${shard.index}/${shard.count}` : '');
  const [lines, setLines] = useState(() =>
    Object.entries(variables)
      .map(([name, value]) => `${name}=${value}`)
      .join('\n'),
  );
  const set = (changes: RunOptions): void => setOptions((before) => ({ ...before, ...changes }));
  const chooseTable = async (): Promise<void> => {
    const file = await chooseFile('Choose a CSV, JSON or xlsx table');
    if (file) set({ data: { file } });
  };
  const apply = (chosen: RunOptions): void => {
    useRunOptions.setState(chosen, true);
    close();
  };
  return (
    <Modal
      title="Run options"
      size="wide"
      close={close}
      footer={<Button onClick={() => apply({})}>Use no options</Button>}
      submit={{
        label: 'Use these options',
        run: () =>
          apply({
            ...options,
            endpoint: endpoint.trim() || undefined,
            callbackHost: callbackHost.trim() || undefined,
            variables: parseVariables(lines),
            shard: parseShard(shardText),
          }),
      }}
    >
      <p className="dim">They apply to every run until you close the workspace. They change no file.</p>
      <Switch checked={bail} onChange={(on) => set({ bail: on })}>
        Stop at the first failure
      </Switch>
      <Field label="Warnings">
        <Select
          value={strict}
          options={[
            [undefined, 'Follow the setting of the workspace'],
            [true, 'A warning fails the run'],
            [false, 'A warning does not fail the run'],
          ]}
          onChange={(chosen) => set({ strict: chosen })}
        />
      </Field>
      <Field label="Endpoint" hint="Every request is sent to this address in place of its own.">
        <Input mono value={endpoint} onChange={(text) => set({ endpoint: text })} />
      </Field>
      <Field label="Variables" hint="Write one name=value on each line. They override the environment and the folders.">
        <textarea
          className="input mono run-variables-input"
          rows={3}
          spellCheck={false}
          value={lines}
          onChange={(event) => setLines(event.target.value)}
        />
      </Field>
      <Field
        label="Callbacks listen on"
        hint="With 0.0.0.0, any computer that reaches this one can call while a callback waits."
      >
        <Input mono placeholder="127.0.0.1" value={callbackHost} onChange={(text) => set({ callbackHost: text })} />
      </Field>
      <Field label="Shard" hint="With 2/3, a run takes every third collection and starts at the second.">
        <Input mono placeholder="All collections" value={shardText} onChange={setShardText} />
      </Field>
      <div className="field">
        <span>Table</span>
        <div className="line">
          <span className="grow dim">
            {data ? 'Each collection runs for every row.' : 'Each folder uses its own table.'}
          </span>
          {data && <Button onClick={() => set({ data: undefined })}>Remove</Button>}
          <Button onClick={chooseTable}>Use another table…</Button>
        </div>
      </div>
      {data && <TableSource key={data.file} data={data} onChange={(changed) => set({ data: changed })} />}
    </Modal>
  );
}

export const editRunOptions = (): Promise<unknown> => showDialog((close) => <RunOptionsDialog close={close} />);

export function RunOptionsButton(): ReactNode {
  const count = useRunOptions(
    ({ bail, strict, endpoint, variables, data, shard, callbackHost }) =>
      [bail, strict !== undefined, endpoint, variables, data, shard, callbackHost].filter(Boolean).length,
  );
  return <Button onClick={editRunOptions}>{count > 0 ? `Options (${count})…` : 'Options…'}</Button>;
}
