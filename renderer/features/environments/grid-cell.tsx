import { Ellipsis } from 'lucide-react';
import { useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { shorten } from '#shared/text';
import { CommitInput, IconButton, Input } from '../../ui/controls';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { isMenuKey } from '../../ui/virtual-list';
import { removeSecret, removeText, setText, storeSecret } from './cell-edits';
import type { HeldValue } from './holders';

interface CellProps {
  /** The file of its column. */
  id: string;
  owner: string;
  name: string;
  value: HeldValue;
  /** What applies where the value is absent. */
  inherited: HeldValue;
  /** The name is a secret in some column, so a new value must not be written to a file. */
  isSecretRow: boolean;
  hasStoredSecret: boolean;
}

function placeholderOf({ value, inherited, hasStoredSecret }: CellProps): string {
  if (value.kind === 'text') return 'Empty text';
  if (value.kind === 'secret') return hasStoredSecret ? '••••••  (type to replace)' : 'No value yet';
  if (inherited.kind === 'absent') return 'Not set';
  return inherited.kind === 'secret'
    ? 'Inherits the secret'
    : `Inherits ${shorten(inherited.text, 80) || 'empty text'}`;
}

function menuOf({ id, name, value, isSecretRow }: CellProps): MenuEntry[] {
  if (value.kind === 'secret') return [{ label: 'Remove the secret…', run: () => removeSecret(id, name) }];
  if (value.kind === 'absent') {
    const setEmpty = (): unknown => (isSecretRow ? storeSecret(id, name, '') : setText(id, name, ''));
    return [{ label: 'Set to empty text', run: setEmpty }];
  }
  return [
    { label: 'Remove the value', run: () => removeText(id, name, value.text) },
    // A secret's value is never expanded, so one that names a variable would change its meaning.
    !value.text.includes('{{') && { label: 'Make it a secret', run: () => storeSecret(id, name, value.text) },
  ];
}

function CellInput(props: CellProps): ReactNode {
  const { id, owner, name, value, isSecretRow } = props;
  const text = value.kind === 'text' ? value.text : '';
  const label = `${name} in ${owner}`;
  const placeholder = placeholderOf(props);
  // A one-line field would drop line breaks. The larger field stays when the last is deleted, to keep the focus.
  const [hasHadLines, setHasHadLines] = useState(false);
  if (!hasHadLines && /[\r\n]/.test(text)) setHasHadLines(true);
  // Each key is saved at once, so Escape needs the value from before the first of them.
  const before = useRef<{ text: string | undefined }>(undefined);
  const change = (typed: string): void => {
    before.current ??= { text: value.kind === 'text' ? value.text : undefined };
    setText(id, name, typed);
  };
  const accept = (): void => {
    before.current = undefined;
  };
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    if (key === 'Escape' && before.current) setText(id, name, before.current.text);
    if (key === 'Escape' || (key === 'Enter' && !hasHadLines)) accept();
  };
  if (value.kind === 'secret' || (value.kind === 'absent' && isSecretRow))
    return (
      <CommitInput
        type="password"
        label={label}
        placeholder={placeholder}
        value=""
        onChange={(typed) => storeSecret(id, name, typed)}
      />
    );
  if (hasHadLines)
    return (
      <textarea
        className="input mono"
        aria-label={label}
        placeholder={placeholder}
        rows={3}
        spellCheck={false}
        value={text}
        onChange={({ target }) => change(target.value)}
        onKeyDown={onKeyDown}
        onBlur={accept}
      />
    );
  return (
    <Input
      mono
      label={label}
      title={shorten(text, 500) || undefined}
      placeholder={placeholder}
      value={text}
      onChange={change}
      onKeyDown={onKeyDown}
      onBlur={accept}
    />
  );
}

function moveVertically(cell: HTMLTableCellElement, key: string): void {
  const row = key === 'ArrowUp' ? cell.parentElement?.previousElementSibling : cell.parentElement?.nextElementSibling;
  row?.children[cell.cellIndex]?.querySelector<HTMLElement>('.input')?.focus();
}

export function GridCell(props: CellProps): ReactNode {
  const onKeyDown = (event: KeyboardEvent<HTMLTableCellElement>): void => {
    const { key, altKey, target, currentTarget } = event;
    if (isMenuKey(event) || (altKey && key === 'ArrowDown')) showMenu(event, menuOf(props));
    else if (target instanceof HTMLInputElement && (key === 'ArrowUp' || key === 'ArrowDown')) {
      event.preventDefault();
      moveVertically(currentTarget, key);
    }
  };
  return (
    <td data-value={props.value.kind} onKeyDown={onKeyDown}>
      <div className="line">
        <CellInput {...props} />
        <IconButton
          icon={Ellipsis}
          label={`More for ${props.name} in ${props.owner}`}
          tabIndex={-1}
          aria-haspopup="menu"
          onClick={(event) => showMenu(event, menuOf(props))}
        />
      </div>
    </td>
  );
}
