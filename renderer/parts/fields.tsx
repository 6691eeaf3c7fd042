import { FolderOpen, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { call } from '../state/connection';
import { Button, Checkbox, Field, IconButton } from '../ui/controls';
import { removeAt } from '../ui/lists';
import { TemplateInput } from './template-input';
import { pickPath } from '../actions/pick-path';
import { PasswordField } from './password-field';

/** An editor of one group of settings. `owner` names the secrets that it makes. */
export interface GroupProps<Group> {
  value: Group;
  onChange: (value: Group) => void;
  owner: string;
}

interface TextProps {
  label: string;
  value: string | undefined;
  onChange: (value: string | undefined) => void;
  placeholder?: string;
  hint?: string;
}

export function TextField({ label, hint, value = '', onChange, placeholder }: TextProps): ReactNode {
  return (
    <Field label={label} hint={hint}>
      <TemplateInput placeholder={placeholder} value={value} onChange={(text) => onChange(text || undefined)} />
    </Field>
  );
}

export function Switch({
  checked,
  onChange,
  children,
}: {
  checked: boolean;
  onChange: (checked: boolean) => unknown;
  children: ReactNode;
}): ReactNode {
  return (
    <Checkbox checked={checked} onChange={onChange}>
      <span>{children}</span>
    </Checkbox>
  );
}

/** Choosing a file is the user's agreement to its being used. */
export async function chooseFile(title: string): Promise<string | undefined> {
  const path = await pickPath({ mode: 'file', title });
  return path && call('files.adopt', { path });
}

export function FileField({ label, hint, value = '', onChange, placeholder }: TextProps): ReactNode {
  const browse = async (): Promise<void> => {
    const path = await chooseFile(label);
    if (path) onChange(path);
  };
  return (
    <div className="field">
      <span>{label}</span>
      <span className="line">
        <TemplateInput
          label={label}
          placeholder={placeholder}
          value={value}
          onChange={(text) => onChange(text || undefined)}
        />
        <IconButton icon={FolderOpen} label={`Browse: ${label}`} onClick={browse} />
      </span>
      {hint && <span className="hint">{hint}</span>}
    </div>
  );
}

interface ListProps {
  label: string;
  items: string[] | undefined;
  /** All the items that apply, including inherited ones. */
  inForce?: string[];
  onChange: (items: string[] | undefined) => void;
  ask: () => Promise<string | undefined>;
}

export function ListField({ label, items = [], inForce = [], onChange, ask }: ListProps): ReactNode {
  const addItem = async (): Promise<void> => {
    const added = await ask();
    if (added) onChange([...new Set([...items, added])]);
  };
  return (
    <div className="field" style={{ alignItems: 'baseline' }} role="group" aria-label={label}>
      <span>{label}</span>
      <div className="stack" style={{ gap: 'var(--space-2)' }}>
        {inForce
          .filter((each) => !items.includes(each))
          .map((each, index) => (
            <code key={index} className="cut dim">
              {each} (inherited)
            </code>
          ))}
        {items.map((each, index) => (
          <div key={index} className="line">
            <code className="grow cut" title={each}>
              {each}
            </code>
            <IconButton
              icon={Trash2}
              label={`Remove ${each}`}
              onClick={() => onChange(items.length > 1 ? removeAt(items, index) : undefined)}
            />
          </div>
        ))}
        <span>
          <Button look="link" onClick={addItem}>
            Add…
          </Button>
        </span>
      </div>
    </div>
  );
}

type Keys = { certificate?: string; key?: string; passphrase?: string };

export function IdentityFields<Group extends Keys>({
  label,
  value,
  onChange,
  owner,
}: GroupProps<Group> & { label: string }): ReactNode {
  return (
    <>
      <FileField
        label={label}
        placeholder="PKCS#12, JKS or PEM"
        value={value.certificate}
        onChange={(certificate) => onChange({ ...value, certificate })}
      />
      {(value.key ?? /\.(pem|crt|cer)$/i.test(value.certificate ?? '')) && (
        <FileField
          label="Key file"
          placeholder="If the key is not in that file"
          value={value.key}
          onChange={(key) => onChange({ ...value, key })}
        />
      )}
      {value.certificate && (
        <PasswordField
          label="Passphrase"
          owner={owner}
          value={value.passphrase}
          onChange={(passphrase) => onChange({ ...value, passphrase })}
        />
      )}
    </>
  );
}
