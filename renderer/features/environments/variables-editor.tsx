import { Copy, Lock, Pencil, Search, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { LatherError } from '#shared/errors';
import { builtInVariables } from '#shared/templates';
import type { EnvironmentFile } from '#shared/workspace/files';
import { kindOf } from '#shared/workspace/ids';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { Button, CommitInput, IconButton, Section } from '../../ui/controls';
import { askText } from '../../ui/dialogs';
import { notify } from '../../ui/toasts';
import { Age } from '../history/parts';
import { edit, loadDocument } from '../../state/documents';
import { duplicate, remove, rename } from '../../actions/entries';
import { useStamp } from '../../state/workspace';
import { checkedVariableName, openEnvironments } from './actions';
import { MarkFields } from './marks';
import { SecretInput, SecretStorageNote, setSecret, UsedBy } from '../../parts/secrets';
import { chooseEnvironment, refreshVariables, useVariables } from '../../state/variables';
import { TemplateInput } from '../../parts/template-input';
import { showUsesOfVariable, usesMenu } from '../../actions/find';
import { showMenu } from '../../ui/menu';

const nameColumn = { flex: '0 0 30%' };

const nameTakenError = (name: string): LatherError =>
  new LatherError('invalid-value', `There is already a variable named ${name}.`, 'Choose another name.');

function UsesButton({ name }: { name: string }): ReactNode {
  return (
    <IconButton
      icon={Search}
      label={`Uses of ${name}`}
      aria-haspopup="menu"
      onClick={(event) => showMenu(event, usesMenu(name))}
    />
  );
}

export function VariablesEditor({
  id,
  holder: { variables = {}, secrets = [] },
}: {
  id: string;
  holder: Pick<EnvironmentFile, 'variables' | 'secrets'>;
}): ReactNode {
  const isMock = kindOf(id) === 'mock';
  const hasSecrets = !isMock && kindOf(id) !== 'folder';
  const status = useCall('secrets.status', hasSecrets ? { owner: id } : undefined, { stamp: useStamp() }).value;
  const pairs = Object.entries(variables);
  const setPairs = (changed: [string, string][]): void =>
    edit<'environment'>(id, { variables: changed.length > 0 ? Object.fromEntries(changed) : undefined });
  const setSecrets = (changed: string[]): void => edit<'environment'>(id, { secrets: changed });
  const requireUnusedName = (written: string): string => {
    const name = checkedVariableName(written);
    if (Object.hasOwn(variables, name) || secrets.includes(name)) throw nameTakenError(name);
    return name;
  };
  const ask = async (title: string, add: (name: string) => void): Promise<void> => {
    const name = await askText({
      title,
      label: 'Name',
      hint: 'Write it as {{name}} in an envelope, a header or an address.',
      submit: 'Add',
    });
    if (!name) return;
    const added = requireUnusedName(name);
    add(added);
    // The dialog first gives the focus back to its button.
    setTimeout(
      () => document.querySelector<HTMLElement>(`[aria-label="${CSS.escape(`Value of ${added}`)}"]`)?.focus(),
      60,
    );
  };
  const makeSecret = async (name: string, value: string): Promise<void> => {
    await setSecret(id, name, value);
    setPairs(pairs.filter(([each]) => each !== name));
    setSecrets([...secrets, name]);
  };
  const removeVariable = (name: string): void => {
    setPairs(pairs.filter(([each]) => each !== name));
    const index = pairs.findIndex(([each]) => each === name);
    const restore = async (): Promise<void> => {
      // Others may have been edited since.
      const { content } = await loadDocument(id);
      const now: Pick<EnvironmentFile, 'name' | 'variables' | 'secrets'> = content;
      if (Object.hasOwn(now.variables ?? {}, name) || now.secrets?.includes(name)) throw nameTakenError(name);
      setPairs(Object.entries(now.variables ?? {}).toSpliced(index, 0, [name, variables[name] ?? '']));
    };
    notify(`Removed ${name}.`, { label: 'Undo', run: restore });
  };

  return (
    <div className="page stack">
      <Section
        title="Variables"
        hint={
          isMock
            ? 'For this mock’s responses, matches and scripts.'
            : pairs.length === 0 && 'None yet. They are saved in the workspace, and shared with it.'
        }
        actions={
          <Button onClick={() => ask('New variable', (name) => setPairs([...pairs, [name, '']]))}>Add variable</Button>
        }
      >
        {pairs.map(([name, value], index) => (
          <div key={index} className="line">
            <CommitInput
              label="Variable name"
              mono
              style={nameColumn}
              value={name}
              onChange={(typed) => {
                setPairs(pairs.with(index, [requireUnusedName(typed), value]));
                notify(`Only this name was changed. Any use of {{${name}}} stays as it is.`, {
                  label: 'List them',
                  run: () => showUsesOfVariable(name),
                });
              }}
            />
            <TemplateInput
              label={`Value of ${name}`}
              value={value}
              onChange={(typed) => setPairs(pairs.with(index, [name, typed]))}
            />
            {hasSecrets && (
              <IconButton icon={Lock} label={`Make ${name} a secret`} onClick={() => makeSecret(name, value)} />
            )}
            <UsesButton name={name} />
            <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => removeVariable(name)} />
          </div>
        ))}
      </Section>
      {hasSecrets && (
        <Section
          title="Secrets"
          hint="Only their names are saved in the workspace. Their values are masked wherever they would show."
          actions={
            <Button onClick={() => ask('New secret', (name) => setSecrets([...secrets, name]))}>Add secret</Button>
          }
        >
          {secrets.map((name) => (
            <div key={name} className="line">
              <code className="cut" style={nameColumn}>
                {name}
              </code>
              <SecretInput
                label={`Value of ${name}`}
                isSet={status?.set.includes(name) ?? false}
                onChange={(value) => setSecret(id, name, value)}
              />
              <UsedBy name={name} />
              <UsesButton name={name} />
              <IconButton
                icon={Trash2}
                label={`Remove ${name}`}
                onClick={() =>
                  setSecret(id, name, undefined).then(() => setSecrets(secrets.filter((each) => each !== name)))
                }
              />
            </div>
          ))}
          {secrets.length > 0 && <SecretStorageNote owner={id} />}
        </Section>
      )}
      {!isMock && <CapturedValues />}
      <Section title="Built in">
        {builtInVariables.map(({ usage, description }) => (
          <p key={usage} className="line">
            <code style={nameColumn}>{`{{${usage}}}`}</code>
            <span className="dim">{description}</span>
          </p>
        ))}
      </Section>
    </div>
  );
}

function CapturedValues(): ReactNode {
  const captured = [...useVariables((state) => state.variables).values()].filter(({ origin }) => origin);
  if (captured.length === 0) return null;
  return (
    <Section
      title="Captured from responses"
      hint="These belong to the chosen environment, stay on this computer, and outrank a variable of the same name."
    >
      {captured.map(({ name, value = '••••••', origin }) => (
        <div key={name} className="line">
          <code className="cut" style={nameColumn}>
            {name}
          </code>
          <code className="grow cut">{value}</code>
          <span className="dim cut">{origin?.name}</span>
          <Age time={origin?.time ?? 0} />
          <IconButton
            icon={Trash2}
            label={`Forget ${name}`}
            onClick={() => call('variables.forget', { name }).then(refreshVariables)}
          />
        </div>
      ))}
    </Section>
  );
}

export function EnvironmentTab({ id, environment }: { id: string; environment: EnvironmentFile }): ReactNode {
  const chosen = useVariables((state) => state.environment === id);
  return (
    <>
      <div className="toolbar line">
        <h2 className="cut">{environment.name}</h2>
        <span className="dim grow">{chosen ? 'The environment in use' : 'Environment'}</span>
        {!chosen && <Button onClick={() => chooseEnvironment(id)}>Use it</Button>}
        <Button onClick={openEnvironments}>Side by side</Button>
        <IconButton icon={Pencil} label="Rename" onClick={() => rename(id)} />
        <IconButton icon={Copy} label="Duplicate" onClick={() => duplicate(id)} />
        <IconButton icon={Trash2} label="Delete" onClick={() => remove(id)} />
      </div>
      <MarkFields id={id} environment={environment} />
      <VariablesEditor id={id} holder={environment} />
    </>
  );
}
