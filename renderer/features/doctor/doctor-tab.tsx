import { useState, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Finding } from '#shared/findings';
import { listOf } from '#shared/text';
import { serviceOf } from '#shared/workspace/ids';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { CodeEditor } from '../../editor/code-editor';
import type { CodeEditorProps } from '../../editor/editor-props';
import { Button, Select } from '../../ui/controls';
import { Panes, Split } from '../../ui/panes';
import { Empty, Pending } from '../../ui/states';
import { notify } from '../../ui/toasts';
import { useStamp, useWorkspace } from '../../state/workspace';
import { LikelyCauses } from './differences';
import { FindingCard, MapTypesButton, StackGuess } from './finding-card';

/** Pasted text is kept in memory only, because it may contain passwords that Lather cannot recognise. */
const usePasted = create<{ text: string; other: string; service?: string; pane?: string }>(() => ({
  text: '',
  other: '',
}));

async function repair(rules: string[]): Promise<void> {
  const { text: before, service } = usePasted.getState();
  const { text, repairs, refusal } = await call('doctor.repair', { text: before, service, rules });
  if (repairs.length === 0) {
    notify(refusal ?? 'There was nothing to repair.');
    return;
  }
  usePasted.setState({ text });
  const undo = { label: 'Undo', run: () => usePasted.setState({ text: before }) };
  const repairedRules = repairs.map(({ rule }) => rule);
  notify(`Repaired ${listOf(repairedRules, 'and')}.`, undo);
}

function Examination({ onShow }: { onShow: (finding: Finding) => void }): ReactNode {
  const { text, service } = usePasted();
  const { value, error } = useCall('doctor.examine', { text, service }, { stamp: useStamp(), delay: 300 });
  if (!value) return <Pending error={error} />;
  const { findings, mapTypes, kind } = value;
  const contractHint =
    kind === 'message' && service === undefined && 'Choose its service above to check it against the contract too.';
  return (
    <div className="page stack" style={{ gap: 'var(--space-10)' }} tabIndex={0} role="region" aria-label="Findings">
      <div className="line wrap">
        <span className="grow dim">{findings.length > 0 && contractHint}</span>
        <StackGuess {...value} />
        {findings.some((each) => each.repair && each.severity !== 'info') && (
          <Button onClick={() => repair(['all'])}>Repair all</Button>
        )}
      </div>
      {findings.length === 0 && (
        <Empty title="No findings">{contractHint || 'Nothing in it is known to trouble another stack.'}</Empty>
      )}
      {findings.slice(0, 100).map((finding, index) => (
        <FindingCard key={index} finding={finding} onShow={() => onShow(finding)}>
          {finding.repair && (
            <Button title={finding.repair} onClick={() => repair([finding.rule])}>
              Repair
            </Button>
          )}
          {finding.rule === 'missing-xsi-type' && mapTypes && <MapTypesButton code={mapTypes} />}
        </FindingCard>
      ))}
    </div>
  );
}

export function DoctorTab(): ReactNode {
  const { text, other, service, pane } = usePasted();
  const entries = useWorkspace((state) => state.entries);
  const [selection, setSelection] = useState<CodeEditorProps['selection']>();
  const services = entries
    .filter(({ kind }) => kind === 'service')
    .map(({ id, name }) => [serviceOf(id), name] as const);
  const show = ({ line, column = 1, length = 0 }: Finding): void =>
    setSelection({ start: { line, column }, end: { line, column: column + length } });
  const findings = text.trim() ? (
    <Examination onShow={show} />
  ) : (
    <Empty title="Paste a message or a WSDL">
      An envelope will do, or a whole HTTP message as a log or curl -i shows it.
    </Empty>
  );
  const comparison = (
    <Split id="doctor-compare" vertical>
      <CodeEditor
        label="The other message"
        placeholder="Paste the message that works here"
        value={other}
        onChange={(typed) => usePasted.setState({ other: typed })}
        wrap
      />
      {text.trim() && other.trim() ? (
        <LikelyCauses left={{ text }} right={{ text: other }} titles={['On the left', 'The other']} />
      ) : (
        <Empty title="It works from the other client?">
          Paste your message on the left, and the one that works above.
        </Empty>
      )}
    </Split>
  );
  return (
    <Split id="doctor">
      <>
        <div className="pane-bar line">
          <h2 className="grow cut">Message or WSDL</h2>
          <Select
            label="Contract"
            style={{ width: 180 }}
            value={service}
            options={[[undefined, 'No contract'], ...services]}
            onChange={(chosen) => usePasted.setState({ service: chosen })}
          />
        </div>
        <CodeEditor
          label="Message or WSDL"
          placeholder="Paste an envelope or a WSDL here"
          value={text}
          onChange={(typed) => usePasted.setState({ text: typed })}
          selection={selection}
          wrap
        />
      </>
      <Panes
        label="The doctor"
        value={pane}
        onChange={(chosen) => usePasted.setState({ pane: chosen })}
        panes={[
          { id: 'findings', label: 'Findings', content: findings },
          { id: 'compare', label: 'Compare', content: comparison },
        ]}
      />
    </Split>
  );
}
