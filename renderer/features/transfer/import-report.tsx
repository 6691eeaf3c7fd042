import { useState, type ReactNode } from 'react';
import type { Cause, ImportReport } from '#shared/contract/imports';
import { causeLines, countsOf, detailOf, needsOf, wholeSentence, type Advice } from '#shared/import-report';
import { plural } from '#shared/text';
import { foldersAbove } from '#shared/workspace/ids';
import { openTab } from '../../state/tabs';
import { setExpanded, useWorkspace } from '../../state/workspace';
import { Button, Chip, Section } from '../../ui/controls';
import { Modal, showDialog, type Close } from '../../ui/dialogs';
import { copyText, notify } from '../../ui/toasts';
import './import-report.css';

const advice: Advice = {
  groovy: 'Lather asks before it runs a script.',
  environment: 'Lather asks for it as it does for Groovy.',
  classes: 'Add their jars to the class path for Groovy.',
  root: (folder) => `Import the project again, and allow ${folder}.`,
};

const placesAtOnce = 100;
/** A report with no more places than this shows them all from the start. */
const fewPlaces = 12;

/** Following a link closes the report, so it is kept for the command that shows it again. */
let last: { report: ImportReport; root: string | undefined } | undefined;

function textOf(report: ImportReport): string {
  const { cases, notes, causes } = report;
  const start = [...(cases ? [wholeSentence(cases)] : []), ...needsOf(report, advice)];
  return [...start, `${countsOf(report)}.`, ...causes.flatMap((each) => causeLines(each)), ...notes].join('\n');
}

function CauseGroup({ group, startsOpen, close }: { group: Cause; startsOpen: boolean; close: Close }): ReactNode {
  const [isOpen, setOpen] = useState(startsOpen);
  const [shown, setShown] = useState(placesAtOnce);
  const { cause, places } = group;
  const goTo = (id: string): void => {
    close();
    setExpanded(foldersAbove(id), true);
    openTab(id);
  };
  return (
    <details className="import-cause" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {cause} <Chip>{plural(places.length, 'place')}</Chip>
      </summary>
      <ul>
        {places.slice(0, isOpen ? shown : 0).map((place, index) => {
          const { id, what } = place;
          return (
            <li key={index}>
              {id === undefined ? (
                <span>{what}</span>
              ) : (
                <Button look="link" onClick={() => goTo(id)}>
                  {what}
                </Button>
              )}{' '}
              <span className="dim">{detailOf(place, group)}</span>
            </li>
          );
        })}
      </ul>
      {places.length > shown && <Button onClick={() => setShown(shown + placesAtOnce)}>Show more</Button>}
    </details>
  );
}

function Report({ report, close }: { report: ImportReport; close: Close }): ReactNode {
  const { cases, notes, causes, skipped } = report;
  const needs = needsOf(report, advice);
  return (
    <Modal
      title={countsOf(report)}
      size="wide"
      close={close}
      submit={{ label: 'Done', run: () => close() }}
      footer={<Button onClick={() => copyText(textOf(report))}>Copy the report</Button>}
    >
      <div className="stack import-report" tabIndex={0}>
        {cases && (
          <Section
            title={wholeSentence(cases)}
            hint="A case is whole if all its steps, checks and scripts were carried over."
          />
        )}
        {needs.length > 0 && (
          <ul aria-label="What is needed">
            {needs.map((need) => (
              <li key={need}>{need}</li>
            ))}
          </ul>
        )}
        {causes.length > 0 && (
          <Section
            title={`Not carried over: ${skipped.length}`}
            hint="To come back here, choose Show the last import's report in the palette."
          >
            {causes.map((group, index) => (
              <CauseGroup key={index} group={group} startsOpen={skipped.length <= fewPlaces} close={close} />
            ))}
          </Section>
        )}
        {notes.length > 0 && (
          <Section title="Notes">
            {notes.map((note, index) => (
              <p key={index} className="prose">
                {note}
              </p>
            ))}
          </Section>
        )}
      </div>
    </Modal>
  );
}

/** If there are only counts to tell, it shows a toast instead of a dialog. */
export async function showImportReport(report: ImportReport): Promise<void> {
  last = { report, root: useWorkspace.getState().root };
  const { cases, notes, skipped } = report;
  const isPlain = notes.length + skipped.length + needsOf(report, advice).length === 0;
  if (isPlain) notify(`${countsOf(report)}.${cases ? ` ${wholeSentence(cases)}` : ''}`);
  else await showDialog((close) => <Report report={report} close={close} />);
}

export async function showLastImportReport(): Promise<void> {
  if (last && last.root === useWorkspace.getState().root) await showImportReport(last.report);
  else notify('Nothing has been imported into this workspace since the window was opened.');
}
