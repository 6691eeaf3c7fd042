import type { ReactNode } from 'react';
import type { StepVariable } from '#shared/kept-runs';
import { plural } from '#shared/text';
import { useCall } from '../../state/use-call';
import { ErrorText } from '../../ui/states';

const sources: Record<StepVariable['source'], string> = {
  set: 'Set by this step',
  captured: 'Captured earlier',
  table: 'From the row',
  option: 'From the run options',
  defined: 'From the settings',
};

function Value({ value }: Pick<StepVariable, 'value'>): ReactNode {
  if (value) return <span className="mono">{value}</span>;
  return <span className="dim">{value === undefined ? 'no value' : '(empty)'}</span>;
}

/** The variables as they were when a step began, and those that it set. */
export function StepVariables({ run, step }: { run: string; step: number }): ReactNode {
  const { value, error, stale } = useCall('run.variables', { run, step });
  return (
    <section
      className="page stack step-variables-page"
      aria-label="Variables at this step"
      aria-busy={stale}
      tabIndex={0}
    >
      <h2>Variables at this step</h2>
      {error && <ErrorText error={error} />}
      {value?.variables.length === 0 && value.leftOut === 0 && <p className="dim">There were no variables.</p>}
      {value && value.variables.length > 0 && (
        <table className="grid step-variables">
          <tbody>
            {value.variables.map((variable) => (
              <tr key={`${variable.source} ${variable.name}`}>
                <th scope="row">{variable.name}</th>
                <td>
                  <Value value={variable.value} />
                </td>
                <td className="dim">{sources[variable.source]}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {value && value.leftOut > 0 && (
        <p className="dim">Lather did not keep {plural(value.leftOut, 'more variable')}.</p>
      )}
    </section>
  );
}
