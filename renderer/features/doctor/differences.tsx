import type { ReactNode } from 'react';
import type { MessageSource } from '#shared/contract/doctor';
import { useCall } from '../../state/use-call';
import { Chip } from '../../ui/controls';
import { Empty, Pending } from '../../ui/states';

/** Lists how two messages differ in meaning, with the most likely cause of a failure first. */
export function LikelyCauses({
  left,
  right,
  titles,
}: {
  left: MessageSource;
  right: MessageSource;
  titles: string[];
}): ReactNode {
  const { value, error } = useCall('doctor.compare', { left, right }, { delay: 300 });
  if (!value) return <Pending error={error} />;
  if (value.length === 0) return <Empty title="They mean the same">Prefixes, layout and comments are ignored.</Empty>;
  return (
    <div className="list" tabIndex={0}>
      <table className="grid" aria-label="Likely causes">
        <thead>
          <tr>
            <th style={{ width: '42%' }}>Difference, the likely cause first</th>
            {titles.map((title, index) => (
              <th key={index}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {value.map(({ path, cause, left: leftText, right: rightText }, index) => (
            <tr key={index}>
              <td>
                <p className="mono">{path}</p>
                <p className="dim">{cause}.</p>
              </td>
              {[leftText, rightText].map((text, side) => (
                <td key={side} className="mono" style={{ whiteSpace: 'pre-wrap' }}>
                  {text ?? <Chip>absent</Chip>}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
