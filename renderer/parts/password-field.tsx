import { useEffect, useRef, useState, type ReactNode } from 'react';
import { listOf } from '#shared/text';
import { workspaceId } from '#shared/workspace/ids';
import { Button, Field, Input, Select } from '../ui/controls';
import { Modal, showDialog, type Close } from '../ui/dialogs';
import { usersOf, useUsersOf } from '../state/secret-users';
import { SecretInput, setSecret } from './secrets';
import { useVariables, variablesAt } from '../state/variables';
import { edit, loadDocument, saveDocument, pendingEdits } from '../state/documents';
import { useWorkspace } from '../state/workspace';

async function declaredIn(owner: string): Promise<string[]> {
  const document = await loadDocument(owner);
  return document.kind === 'workspace' || document.kind === 'environment' ? (document.content.secrets ?? []) : [];
}

async function declare(owner: string, name: string, isDeclared = true): Promise<void> {
  const secrets = await declaredIn(owner);
  if (secrets.includes(name) !== isDeclared)
    edit<'environment'>(owner, { secrets: isDeclared ? [...secrets, name] : secrets.filter((each) => each !== name) });
}

async function unusedName(owner: string, label: string): Promise<string> {
  const stem = `${owner}.${label}`.toLowerCase().replace(/[^\p{L}\p{N}.]+/gu, '-');
  const taken = new Set([...(await declaredIn(workspaceId)), ...(await variablesAt(undefined)).keys()]);
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem}-${count}`;
  return name;
}

/** The workspace always declares it, so that under another environment it is a secret with no value, and nothing is sent. */
async function keepPassword(name: string, password: string, owner: string): Promise<void> {
  const { environment } = useVariables.getState();
  await setSecret(owner, name, password);
  await declare(workspaceId, name);
  if (environment) await declare(environment, name, owner === environment);
  if (environment && owner !== environment) await setSecret(environment, name, undefined);
  for (const id of [workspaceId, ...(environment ? [environment] : [])]) await saveDocument(id);
}

type PasswordScope = 'chosen' | 'all';

function ownerFor(scope: PasswordScope): string {
  const { environment } = useVariables.getState();
  return environment && scope === 'chosen' ? environment : workspaceId;
}

/** Asks which environments a password is for, while one is chosen. */
function ScopeField({
  value,
  onChange,
}: {
  value: PasswordScope;
  onChange: (scope: PasswordScope) => void;
}): ReactNode {
  const environment = useVariables((state) => state.environment);
  const name = useWorkspace(({ byId }) => byId.get(environment ?? '')?.name);
  if (!environment) return null;
  const options = [
    ['chosen', `${name} only`],
    ['all', `${name}, and all environments with no password of their own`],
  ] as const;
  return (
    <Field label="Keep it for">
      <Select value={value} onChange={onChange} options={options} />
    </Field>
  );
}

function SharedDialog({ name, users, close }: { name: string; users: string[]; close: Close }): ReactNode {
  const [password, setPassword] = useState('');
  const [scope, setScope] = useState<PasswordScope>('chosen');
  const run = (): Promise<void> => keepPassword(name, password, ownerFor(scope)).then(() => close());
  return (
    <Modal
      title={`Change {{${name}}}`}
      close={close}
      submit={{ label: 'Change it for all', run, disabled: password === '' }}
    >
      <Field label="New value">
        <Input type="password" value={password} onChange={setPassword} />
      </Field>
      <ScopeField value={scope} onChange={setScope} />
      <p>These use it:</p>
      <ul aria-label="Used by">
        {users.map((user, index) => (
          <li key={index}>{user}</li>
        ))}
      </ul>
    </Modal>
  );
}

interface Props {
  label: string;
  value: string | undefined;
  onChange: (value: string | undefined) => void;
  /** Names the secret that is made. */
  owner: string;
}

/** What is typed becomes a secret that only this field uses, and the file gets its name. `{{name}}` is taken as it is. */
export function PasswordField({ label, value, onChange, owner }: Props): ReactNode {
  const named = /^\{\{([^{}]+)\}\}$/.exec(value ?? '')?.[1]?.trim();
  const variable = useVariables((state) => state.variables.get(named ?? ''));
  const environment = useVariables((state) => state.environment);
  const environmentName = useWorkspace(({ byId }) => byId.get(environment ?? '')?.name);
  const [scope, setScope] = useState<PasswordScope>('chosen');
  const users = useUsersOf(variable?.secret ? named : undefined);
  // Other fields of the group may be edited while the secret is stored.
  const latestOnChange = useRef(onChange);
  useEffect(() => {
    latestOnChange.current = onChange;
  });

  const keep = async (typed: string): Promise<void> => {
    if (/^\{\{[^{}]+\}\}$/.test(typed)) {
      onChange(typed);
      return;
    }
    const isOwn =
      named !== undefined && variable?.secret && variable.source !== 'captured' && (await usersOf(named)).uses <= 1;
    const name = isOwn ? named : await unusedName(owner, label);
    await keepPassword(name, typed, ownerFor(scope));
    if (!isOwn) latestOnChange.current(`{{${name}}}`);
  };
  // A send that follows at once must wait, or it would go out with the old password.
  const keepBeforeSending = (typed: string): Promise<void> => {
    const keeping = keep(typed).finally(() => pendingEdits.delete(keeping));
    pendingEdits.add(keeping);
    return keeping;
  };

  const plainHint = value
    ? 'It is written out in the file. Type it here to make it a secret.'
    : 'It is kept as a secret, and never written to the workspace.';
  const hint = named ? (
    <>
      Kept as <code>{`{{${named}}}`}</code>
      {variable?.source === 'environment' && ` in ${environmentName}`}.{' '}
      {users && users.uses > 1 && (
        <>
          It is shared by {listOf(users.names, 'and')}, so what you type here is for this field only.{' '}
          <Button
            look="link"
            onClick={() => showDialog((close) => <SharedDialog name={named} users={users.names} close={close} />)}
          >
            Change it for all…
          </Button>{' '}
        </>
      )}
      <Button look="link" onClick={() => onChange(undefined)}>
        Clear
      </Button>
    </>
  ) : (
    plainHint
  );
  return (
    <>
      <ScopeField value={scope} onChange={setScope} />
      <Field label={label} hint={hint}>
        <SecretInput isSet={named ? variable?.missing === false : Boolean(value)} onChange={keepBeforeSending} />
      </Field>
    </>
  );
}
