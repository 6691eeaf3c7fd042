import { useState, type ReactNode } from 'react';
import type { Comparison } from '#shared/contract/history';
import { shorten } from '#shared/text';
import { useCall } from '../../state/use-call';
import { DiffEditor } from '../../editor/code-editor';
import { Chip, Select } from '../../ui/controls';
import { Panes } from '../../ui/panes';
import { Empty, Pending } from '../../ui/states';
import { dayAndTime } from '../../ui/times';
import { LikelyCauses } from '../doctor/differences';
import { useHistory } from '../../actions/history';

function Differences({ comparison: { differences }, titles }: { comparison: Comparison; titles: string[] }): ReactNode {
  if (differences.length === 0)
    return (
      <Empty title="The values are the same">
        Prefixes, layout and the way that references are written are ignored.
      </Empty>
    );
  return (
    <div className="list" tabIndex={0}>
      <table className="grid" aria-label="Differences">
        <thead>
          <tr>
            <th>Value</th>
            {titles.map((title, index) => (
              <th key={index}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {differences.map(({ path, left, right }) => (
            <tr key={path}>
              <td className="mono">{path}</td>
              {[left, right].map((text, side) => (
                <td key={side} className="mono">
                  {text === undefined ? <Chip>absent</Chip> : shorten(text, 400)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function CompareTab({ left, right }: { left: string; right: string }): ReactNode {
  const [part, setPart] = useState<'request' | 'response'>('response');
  const [pane, setPane] = useState('values');
  const { value, error } = useCall('history.compare', { left, right, part });
  const entries = useHistory();
  const titles = [left, right]
    .map((id) => entries?.find((each) => each.id === id))
    .map((entry) => (entry ? `${entry.name}, ${dayAndTime(entry.time)}` : 'An earlier exchange'));
  if (!value) return <Pending error={error} />;
  return (
    <Panes
      label="Compare"
      value={pane}
      onChange={setPane}
      extra={
        <Select
          label="Messages to compare"
          style={{ width: 130 }}
          value={part}
          onChange={setPart}
          options={[
            ['response', 'Responses'],
            ['request', 'Requests'],
          ]}
        />
      }
      banner={value.cut && <p className="banner">The messages are large, so only their first differences are shown.</p>}
      panes={[
        {
          id: 'values',
          label: 'Values',
          count: value.differences.length,
          content: <Differences comparison={value} titles={titles} />,
        },
        {
          id: 'causes',
          label: 'Likely causes',
          content: <LikelyCauses left={{ id: left, part }} right={{ id: right, part }} titles={titles} />,
        },
        {
          id: 'xml',
          label: 'XML',
          content: (
            <>
              <div className="list-head line">
                {titles.map((title, index) => (
                  <span key={index} className="grow cut">
                    {title}
                  </span>
                ))}
              </div>
              <DiffEditor left={value.leftXml} right={value.rightXml} />
            </>
          ),
        },
      ]}
    />
  );
}
