import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Attachment } from '#shared/workspace/connection';
import type { RequestFile } from '#shared/workspace/files';
import { Button, CommitInput, Field, IconButton, Section } from '../../ui/controls';
import { removeAt, replaceAt } from '../../ui/lists';
import { edit, fileAt } from '../../state/documents';
import { useEffective } from '../../state/targets';
import { chooseFile, FileField, Switch, TextField } from '../../parts/fields';
import { packagingOf, PackagingSwitches } from './packaging';
import { changeSettings } from './sections';

/** Asks for a file and attaches it to the request. Returns the `cid:` reference to write in a field. */
export async function attachFile(id: string, asPart = false): Promise<string | undefined> {
  const file = await chooseFile('Attach a file');
  if (!file) return undefined;
  const attachments = fileAt('request', id)?.attachments ?? [];
  const stem =
    file
      .split(/[/\\]/)
      .at(-1)
      ?.replace(/[^\w.-]+/g, '-') ?? 'file';
  let contentId = stem;
  for (let count = 2; attachments.some((each) => each.contentId === contentId); count++) contentId = `${count}-${stem}`;
  edit<'request'>(id, { attachments: [...attachments, { contentId, file, ...(asPart && { swa: true }) }] });
  return `cid:${contentId}`;
}

export function AttachmentsPane({
  id,
  request: { attachments = [], envelope, settings },
}: {
  id: string;
  request: RequestFile;
}): ReactNode {
  const effective = useEffective(id);
  const packaging = packagingOf(settings, effective);
  const describeTransfer = ({ contentId, swa }: Attachment): string => {
    const asPart = `It travels as a ${packaging === 'dime' ? 'DIME record' : 'MIME part'} beside the envelope.`;
    if (swa || envelope.includes(`="cid:${contentId}"`)) return asPart;
    if (!envelope.includes(`>cid:${contentId}<`))
      return `${asPart} To put it in a binary field, write cid:${contentId} there.`;
    if (packaging === 'dime') return `${asPart} Its field refers to it.`;
    return packaging === 'mtom'
      ? 'It travels as an MTOM part, in the place of its field.'
      : 'It is written into its field as base64. Turn MTOM on to send its bytes as they are.';
  };
  return (
    <div className="page stack">
      <Section
        title="Attachments"
        hint={attachments.length === 0 && 'None. In the form, a binary field has a button of its own for this.'}
        actions={<Button onClick={() => attachFile(id)}>Attach a file…</Button>}
      >
        <PackagingSwitches own={settings} effective={effective} onChange={(changes) => changeSettings(id, changes)} />
        {attachments.map((attachment, index) => {
          const { contentId, file, contentType, swa = false } = attachment;
          const change = (changes: Partial<Attachment>): void =>
            edit<'request'>(id, { attachments: replaceAt(attachments, index, changes) });
          return (
            <div key={index} className="card stack">
              <div className="line">
                <span className="grow dim">{describeTransfer(attachment)}</span>
                <IconButton
                  icon={Trash2}
                  label={`Remove ${contentId}`}
                  onClick={() => edit<'request'>(id, { attachments: removeAt(attachments, index) })}
                />
              </div>
              <FileField label="File" value={file} onChange={(chosen = '') => change({ file: chosen })} />
              <Field label="Content id">
                <CommitInput
                  mono
                  value={contentId}
                  onChange={(text) => change({ contentId: text.trim() || contentId })}
                />
              </Field>
              <TextField
                label="Content type"
                placeholder="From the file's name"
                value={contentType}
                onChange={(type) => change({ contentType: type })}
              />
              <Switch checked={swa} onChange={(on) => change({ swa: on || undefined })}>
                Leave cid:{contentId} in its field as a reference (swaRef, DataHandler)
              </Switch>
            </div>
          );
        })}
      </Section>
    </div>
  );
}
