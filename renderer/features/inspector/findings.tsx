import { useState, type ReactNode } from 'react';
import type { ExchangeSummary } from '#shared/contract/exchanges';
import type { Finding } from '#shared/findings';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { Button, Chip, Twisty } from '../../ui/controls';
import { notify } from '../../ui/toasts';
import { openBridge } from '../../actions/bridge';
import { FindingCard, MapTypesButton, StackGuess } from '../doctor/finding-card';
import { addMappings } from '../mappings/mapping-editor';
import { replace } from '../../actions/requests';
import { fileAt, saveChangedSettings } from '../../state/documents';
import { targetOf } from '../../state/targets';
import { mapAs, ownerOf } from './actions';
import type { InspectedExchange } from '../../state/inspected';

const maxShown = 50;

/** The HTTP headers that each rule is about. Lather writes them correctly unless the request overrides them. */
const headersByRule: Record<string, RegExp> = {
  'wrong-soap-action': /^soapaction$/i,
  'unquoted-soap-action': /^soapaction$/i,
  'missing-soap-action': /^(soapaction|content-type)$/i,
  'version-content-type': /^content-type$/i,
};

async function fixRequest(id: string, { rule }: Finding): Promise<void> {
  await saveChangedSettings();
  const header = headersByRule[rule];
  if (!header) {
    const repaired = await call('doctor.fixRequest', { target: targetOf(id), rule });
    replace(id, repaired, 'The envelope was repaired.');
    return;
  }
  const { action, httpHeaders = [] } = fileAt('request', id) ?? {};
  const kept = httpHeaders.filter(({ name }) => !header.test(name.trim()));
  const changes = { httpHeaders: kept, action: rule === 'wrong-soap-action' ? undefined : action };
  if (kept.length === httpHeaders.length && changes.action === action) {
    notify('The request itself does not set that. Look for an inherited header under Headers.');
    return;
  }
  replace(id, changes, "The request now uses the contract's action and Content-Type.");
}

function Remedies({ subject, finding }: { subject: InspectedExchange; finding: Finding }): ReactNode {
  const { rule, element, part, repair } = finding;
  const { operation, diagnosis, url } = subject.summary;
  const request = fileAt('request', subject.request);
  const repairInBridge = (): Promise<void> => openBridge({ service: request?.service, target: url, repairs: [rule] });
  return (
    <>
      {!part && element && rule === 'nil-array' && (
        <Button onClick={() => addMappings(ownerOf(subject), [{ element, nilAsEmpty: true, operation }], 'Added')}>
          Read as empty array
        </Button>
      )}
      {!part && element && rule === 'invalid-value' && (
        <Button onClick={() => mapAs(subject, element)}>Map this as…</Button>
      )}
      {repair && part && request ? (
        <Button title={repair} onClick={() => fixRequest(subject.request, finding)}>
          Fix the request
        </Button>
      ) : (
        repair && (
          <Button title={repair} onClick={repairInBridge}>
            Repair in the bridge
          </Button>
        )
      )}
      {!part && rule === 'missing-xsi-type' && diagnosis?.mapTypes && <MapTypesButton code={diagnosis.mapTypes} />}
    </>
  );
}

/** Whether a finding is worth opening the list for. On a fault, it must be one that could explain the fault. */
function isPressing({ severity, breaks, part }: Finding, { fault, diagnosis }: ExchangeSummary): boolean {
  if (severity === 'info') return false;
  if (!fault || !breaks) return true;
  if (!part) return false;
  // A rule names first the stack that it is mainly about.
  return breaks[0] !== 'Apache SOAP' || diagnosis?.stack === 'Apache SOAP';
}

export function Findings({
  subject,
  onShow,
}: {
  subject: InspectedExchange;
  onShow: (finding: Finding) => unknown;
}): ReactNode {
  const { id, findings, diagnosis } = subject.summary;
  const hasWarnings = findings.some(({ severity }) => severity !== 'info');
  const [chosen, setOpen] = useState<boolean>();
  // In a low window, the response itself needs the room more.
  const hasRoom = window.innerHeight >= 760;
  const open = chosen ?? (hasRoom && findings.some((finding) => isPressing(finding, subject.summary)));
  const shown = findings.slice(0, open ? maxShown : 0);
  // Many services answer in one line, so a finding names its line in the XML as the window shows it.
  const positions = shown.map(({ line, column = 1 }) => ({ line, column }));
  const formatted = useCall(
    'inspector.formattedLines',
    shown.some(({ part }) => !part) ? { id, positions } : undefined,
  );
  const asShown = (finding: Finding, index: number): Finding =>
    finding.part || formatted.stale ? finding : { ...finding, line: formatted.value?.[index] ?? finding.line };
  if (findings.length === 0) return null;
  return (
    <section className="dock stack" aria-label="Interop findings">
      <div className="line">
        <h2 className="line grow">
          <Button look="link" style={{ color: 'inherit' }} aria-expanded={open} onClick={() => setOpen(!open)}>
            <Twisty expanded={open} />
            Interop findings
          </Button>
          <Chip tone={hasWarnings ? 'warning' : ''}>{findings.length}</Chip>
        </h2>
        {diagnosis && <StackGuess {...diagnosis} />}
      </div>
      {shown.map((finding, index) => (
        <FindingCard key={index} finding={asShown(finding, index)} onShow={() => onShow(finding)}>
          <Remedies subject={subject} finding={finding} />
        </FindingCard>
      ))}
    </section>
  );
}
