import { setOwn } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { setSecret } from '../../parts/secrets';
import { edit } from '../../state/documents';
import { askChoice } from '../../ui/dialogs';
import { notify } from '../../ui/toasts';
import { holderAt, valueIn } from './holders';

/** Sets one variable of a file, and leaves the others and their order alone. With no text, it is removed. */
export function setText(id: string, name: string, text: string | undefined): void {
  const variables = { ...holderAt(id)?.variables };
  if (text === undefined) delete variables[name];
  else setOwn(variables, name, text);
  edit<'environment'>(id, { variables: Object.keys(variables).length > 0 ? variables : undefined });
}

export function removeText(id: string, name: string, text: string): void {
  setText(id, name, undefined);
  const restore = (): void => {
    const holder = holderAt(id);
    if (!holder || valueIn(holder, name).kind !== 'absent')
      throw new LatherError('conflict', `${name} cannot be put back.`, 'It or its file has changed since then.');
    setText(id, name, text);
  };
  notify(`Removed ${name} from ${holderAt(id)?.name}.`, { label: 'Undo', run: restore });
}

/** The value is stored first, so that a failure leaves the file as it was. */
export async function storeSecret(id: string, name: string, value: string): Promise<void> {
  await setSecret(id, name, value);
  const { secrets = [] } = holderAt(id) ?? {};
  if (secrets.includes(name)) return;
  if (valueIn(holderAt(id), name).kind === 'text') setText(id, name, undefined);
  edit<'environment'>(id, { secrets: [...secrets, name] });
}

export async function removeSecret(id: string, name: string): Promise<void> {
  const question = `Remove the secret ${name} from ${holderAt(id)?.name}?`;
  if (!(await askChoice(question, 'Its value is deleted from this computer, and cannot be put back.', ['Remove'])))
    return;
  await setSecret(id, name, undefined);
  edit<'environment'>(id, { secrets: holderAt(id)?.secrets?.filter((each) => each !== name) });
}
