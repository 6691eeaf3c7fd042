import type { ReactNode } from 'react';
import type { RequestFile } from '#shared/workspace/files';
import { defaultMostJumps } from '#shared/workspace/step-kinds';
import { parseNumber, unlessEmpty } from '../../parts/parse';
import { StepSelect } from '../../parts/step-select';
import { edit } from '../../state/documents';
import { CommitInput, Field, Section } from '../../ui/controls';

interface FieldsProps {
  id: string;
  request: RequestFile;
}

export function JumpFields({ id, request: { jump = { to: '' }, step } }: FieldsProps): ReactNode {
  return (
    <Section title="Jump">
      <Field label="Go to">
        <StepSelect
          id={id}
          none="Choose a step"
          value={jump.to || undefined}
          offers={(sibling) => sibling.step?.phase === step?.phase || (step?.phase === 'setup' && !sibling.step?.phase)}
          onChange={(to = '') => edit<'request'>(id, { jump: { ...jump, to } })}
        />
      </Field>
      <Field
        label="Most jumps"
        hint="The step fails if it would jump more often than this, so that a loop always ends."
      >
        <CommitInput
          inputMode="numeric"
          placeholder={String(defaultMostJumps)}
          value={String(jump.most ?? '')}
          onChange={(text) => edit<'request'>(id, { jump: { ...jump, most: parseNumber(text, 1, true) } })}
        />
      </Field>
    </Section>
  );
}

export function ManualFields({ id, request: { manual = {} } }: FieldsProps): ReactNode {
  const textArea = (label: string, key: 'instructions' | 'expected'): ReactNode => (
    <Field label={label}>
      <textarea
        className="input step-text"
        value={manual[key] ?? ''}
        onChange={({ target }) =>
          edit<'request'>(id, { manual: unlessEmpty({ ...manual, [key]: target.value || undefined }) })
        }
      />
    </Field>
  );
  return (
    <div className="page stack">
      <Section
        title="For the tester"
        hint="A run in the window stops here, and asks whether the step passed. The command line skips it."
      >
        {textArea('What to do', 'instructions')}
        {textArea('What is expected', 'expected')}
      </Section>
    </div>
  );
}
