import type { ReactNode } from 'react';
import { kindOf } from '#shared/workspace/ids';
import { skipReason, type Step } from '#shared/workspace/step';
import { CommitInput, Field, Input, Section, Select, Suggest } from '../../ui/controls';
import { ComparisonFields } from '../checks/comparison-fields';
import { Switch } from '../../parts/fields';
import { useVariables } from '../../state/variables';
import { parseNumber } from '../../parts/parse';
import { useDocuments } from '../../state/documents';
import { changeStep, stepOf } from './steps';

function Seconds({
  label,
  value,
  onChange,
}: {
  label?: string;
  value: number | undefined;
  onChange: (seconds: number | undefined) => void;
}): ReactNode {
  return (
    <CommitInput
      label={label}
      inputMode="decimal"
      placeholder="0"
      style={{ width: 64 }}
      value={String(value ?? '')}
      onChange={(text) => onChange(parseNumber(text, 0))}
    />
  );
}

/** How a request, a script or a folder takes part in a run. */
export function StepSettings({ id }: { id: string }): ReactNode {
  const {
    enabled = true,
    skip,
    phase,
    when,
    wait,
    poll,
    stopOnFailure = false,
    ownCookies = false,
  } = useDocuments(() => stepOf(id)) ?? {};
  const variables = useVariables((state) => state.variables);
  const set = (changes: Step): void => changeStep(id, changes);
  return (
    <Section title="In a run">
      <Field
        label="Phase"
        hint={
          phase &&
          `It runs ${phase === 'setup' ? 'before' : 'after'} the rest of its folder, whatever fails and even after a cancel.`
        }
      >
        <Select
          value={phase}
          options={[
            [undefined, 'In its order'],
            ['setup', 'Set-up'],
            ['teardown', 'Tear-down'],
          ]}
          onChange={(chosen) => set({ phase: chosen })}
        />
      </Field>
      <Field label="Wait first">
        <span className="line">
          <Seconds value={wait} onChange={(seconds) => set({ wait: seconds })} /> seconds
        </span>
      </Field>
      <Field label="Reason to skip" hint={skipReason({ skip }) && 'It is skipped for as long as this has a reason.'}>
        <Input placeholder="Not skipped" value={skip ?? ''} onChange={(text) => set({ skip: text || undefined })} />
      </Field>
      <Switch checked={enabled} onChange={(on) => set({ enabled: on ? undefined : false })}>
        Enabled
      </Switch>
      <Switch
        checked={when !== undefined}
        onChange={(on) => set({ when: on ? { variable: '', is: 'equals', value: '' } : undefined })}
      >
        Only when a variable meets a condition
      </Switch>
      {when && (
        <div className="stack step-detail">
          <Suggest
            label="Variable"
            placeholder="The variable's name"
            suggestions={[...variables.keys()]}
            value={when.variable}
            onChange={(variable) => set({ when: { ...when, variable } })}
          />
          <ComparisonFields compared={when} onChange={(compared) => set({ when: { ...when, ...compared } })} />
        </div>
      )}
      {kindOf(id) === 'folder' ? (
        <>
          <Switch checked={stopOnFailure} onChange={(on) => set({ stopOnFailure: on || undefined })}>
            After a failure, skip the rest of this folder
          </Switch>
          <Switch checked={ownCookies} onChange={(on) => set({ ownCookies: on || undefined })}>
            Keep its cookies apart from those of other folders
          </Switch>
        </>
      ) : (
        <Switch checked={poll !== undefined} onChange={(on) => set({ poll: on ? { every: 1, for: 30 } : undefined })}>
          Try again until it passes
        </Switch>
      )}
      {poll && (
        <div className="line wrap step-detail">
          Every
          <Seconds
            label="Seconds between tries"
            value={poll.every}
            onChange={(every = 0) => set({ poll: { ...poll, every } })}
          />
          for up to
          <Seconds
            label="Seconds to keep trying"
            value={poll.for}
            onChange={(seconds = 0) => set({ poll: { ...poll, for: seconds } })}
          />
          seconds
        </div>
      )}
    </Section>
  );
}
