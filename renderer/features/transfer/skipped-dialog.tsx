import type { Skipped } from '#shared/contract/imports';
import { Button, Section } from '../../ui/controls';
import { Modal, showDialog } from '../../ui/dialogs';
import { copyText, notify } from '../../ui/toasts';

const maxShown = 500;

/** Shows the report of an import or an export. If there is only a title, it shows a toast instead of a dialog. */
export async function showSkipped(title: string, notes: readonly string[], skipped: readonly Skipped[]): Promise<void> {
  if (notes.length + skipped.length === 0) {
    notify(`${title}.`);
    return;
  }
  const copy = (): Promise<void> =>
    copyText([title, ...notes, ...skipped.map(({ what, why }) => `${what}: ${why}`)].join('\n'));
  await showDialog((close) => (
    <Modal
      title={title}
      size="wide"
      close={close}
      submit={{ label: 'Done', run: () => close() }}
      footer={<Button onClick={copy}>Copy the report</Button>}
    >
      <div className="stack" tabIndex={0}>
        {notes.map((note, index) => (
          <p key={index} className="prose">
            {note}
          </p>
        ))}
        {skipped.length > 0 && (
          <Section
            title={`Not carried over: ${skipped.length}`}
            hint={skipped.length > maxShown && `The first ${maxShown} are shown. The copy has them all.`}
          >
            <table className="grid" aria-label="Not carried over">
              <tbody>
                {skipped.slice(0, maxShown).map(({ what, why }, index) => (
                  <tr key={index}>
                    <td style={{ paddingLeft: 0 }}>{what}</td>
                    <td className="dim">{why}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          </Section>
        )}
      </div>
    </Modal>
  ));
}
