import type { ReactNode } from 'react';
import { presetNames, presets } from '#shared/encoding';
import { serviceOf } from '#shared/workspace/ids';
import { defaultMockPort, type MockFile } from '#shared/workspace/mock';
import { Checkbox, CommitInput, Field, Section, Select } from '../../ui/controls';
import { edit } from '../../state/documents';
import { useWorkspace } from '../../state/workspace';
import { NumberInput } from './parts';

export function MockSettings({ id, mock }: { id: string; mock: MockFile }): ReactNode {
  const services = useWorkspace((state) => state.entries).filter(({ kind }) => kind === 'service');
  const change = (changes: Partial<MockFile>): void => edit<'mock'>(id, changes);
  const { host } = mock;
  return (
    <div className="page stack mock-settings">
      <Section title="Address" hint="Mocks on one port and path are told apart by the namespace of the method called.">
        <Field label="Port" hint="With 0, any free port is taken.">
          <NumberInput
            whole
            range={[0, 65_535]}
            placeholder={String(defaultMockPort)}
            value={mock.port}
            onChange={(port) => change({ port })}
          />
        </Field>
        <Field label="Path">
          <CommitInput
            mono
            placeholder="/"
            value={mock.path ?? ''}
            onChange={(path) => change({ path: path.trim() || undefined })}
          />
        </Field>
        <Field label="Who can call it" hint={host && 'A mock asks for no credentials.'}>
          <Select
            value={host}
            options={[
              [undefined, 'This computer only'],
              ['0.0.0.0', 'Every computer that can reach this one'],
              ...(host && host !== '0.0.0.0' ? [[host, host] as const] : []),
            ]}
            onChange={(chosen) => change({ host: chosen })}
          />
        </Field>
        <Checkbox checked={mock.enabled !== false} onChange={(on) => change({ enabled: on ? undefined : false })}>
          Include it when all mocks are started outside the window
        </Checkbox>
      </Section>
      <Section title="Requests">
        <Field label="Service">
          <Select
            value={mock.service}
            options={[[undefined, 'None'], ...services.map((each) => [serviceOf(each.id), each.name] as const)]}
            onChange={(service) => change({ service })}
          />
        </Field>
        <Checkbox checked={mock.validate === true} onChange={(on) => change({ validate: on || undefined })}>
          Refuse a request that is not valid against the contract
        </Checkbox>
        <Checkbox checked={mock.requireAction === true} onChange={(on) => change({ requireAction: on || undefined })}>
          Refuse a request with the wrong SOAP action
        </Checkbox>
        <Checkbox checked={mock.mustUnderstand === true} onChange={(on) => change({ mustUnderstand: on || undefined })}>
          Refuse a mustUnderstand header that is not in the contract
        </Checkbox>
      </Section>
      <Section title="Responses">
        <Field
          label="Stack to imitate"
          hint={
            mock.encoding?.preset === 'atl-server'
              ? 'No xsi:type, nil for an empty array, and bare text as a fault’s detail. An envelope is still sent as written.'
              : 'For generated responses, values and faults. An envelope is sent as written.'
          }
        >
          <Select
            value={mock.encoding?.preset}
            options={[
              [undefined, 'The specification'],
              ...presetNames.map((each) => [each, presets[each].label] as const),
            ]}
            onChange={(preset) => change({ encoding: preset && { preset } })}
          />
        </Field>
        <Field label="Delay, in seconds">
          <NumberInput range={[0, 86_400]} placeholder="0" value={mock.delay} onChange={(delay) => change({ delay })} />
        </Field>
      </Section>
    </div>
  );
}
