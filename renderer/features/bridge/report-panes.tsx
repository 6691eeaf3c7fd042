import { useState, type ReactNode } from 'react';
import type { BridgeReport, Side } from '#shared/contract/bridge';
import { DiffEditor } from '../../editor/code-editor';
import { useCall } from '../../state/use-call';
import { Button, Section, Select } from '../../ui/controls';
import { Empty, SeverityIcon } from '../../ui/states';
import { changeSettings } from '../../actions/bridge';
import { useBridgeSettings } from '../../state/bridge';

const sideNames: Record<Side, string> = { request: 'Request', response: 'Response' };
const maxFindings = 100;

export function RepairsPane({ repairs }: Pick<BridgeReport, 'repairs'>): ReactNode {
  const [index, setIndex] = useState(0);
  const [sideBySide, setSideBySide] = useState(false);
  const repair = repairs[index];
  if (!repair) return <Empty title="Nothing was repaired">Both messages passed as they came.</Empty>;
  return (
    <>
      <div className="toolbar line">
        <Select
          label="Repair"
          style={{ width: 230, flex: 'none' }}
          value={index}
          options={repairs.map(({ side, rule }, at) => [at, `${sideNames[side]}: ${rule}`])}
          onChange={setIndex}
        />
        <span className="grow dim">{repair.summary}</span>
        <Button look="quiet" aria-pressed={sideBySide} onClick={() => setSideBySide(!sideBySide)}>
          Side by side
        </Button>
      </div>
      <div className="list-head line" style={{ gap: 'var(--space-14)' }}>
        <span className={sideBySide ? 'grow' : 'error'}>− Before</span>
        <span className={sideBySide ? 'grow' : 'ok'}>+ After</span>
      </div>
      <DiffEditor left={repair.before} right={repair.after} unified={!sideBySide} />
    </>
  );
}

export function FindingsPane({ findings, repairs }: BridgeReport): ReactNode {
  const enabledRepairs = useBridgeSettings().repairs;
  const rules = useCall('doctor.rules', {}).value;
  if (findings.length === 0)
    return <Empty title="No findings">Neither message has anything that is known to trouble another stack.</Empty>;
  const remedy = (side: Side, rule: string): ReactNode => {
    if (repairs.some((each) => each.side === side && each.rule === rule))
      return <span className="ok fixed">Repaired</span>;
    if (!rules?.some(({ name, repair }) => name === rule && repair)) return null;
    if (enabledRepairs.includes(rule)) return <span className="dim fixed">Repair is on</span>;
    return <Button onClick={() => changeSettings({ repairs: [...enabledRepairs, rule] })}>Repair from now on</Button>;
  };
  return (
    <div className="page stack" tabIndex={0}>
      {(['request', 'response'] as const).map((side) => {
        const sideFindings = findings.filter((finding) => finding.side === side);
        return (
          sideFindings.length > 0 && (
            <Section key={side} title={`${sideNames[side]}, as it came`}>
              {sideFindings.slice(0, maxFindings).map(({ severity, message, rule, line }, index) => (
                <div key={index} className="card stack">
                  <div className="problem">
                    <SeverityIcon severity={severity} />
                    <p className="grow prose">{message}</p>
                  </div>
                  <div className="line" style={{ paddingLeft: 'var(--space-20)' }}>
                    <span className="grow mono dim">
                      {rule} · line {line}
                    </span>
                    {remedy(side, rule)}
                  </div>
                </div>
              ))}
              {sideFindings.length > maxFindings && (
                <p className="dim">And {sideFindings.length - maxFindings} more.</p>
              )}
            </Section>
          )
        );
      })}
    </div>
  );
}
