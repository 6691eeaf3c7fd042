import type { ReactNode } from 'react';
import { plural } from '#shared/text';
import type { InspectedExchange } from '../../state/inspected';
import { useCall } from '../../state/use-call';
import { Button } from '../../ui/controls';
import { ErrorText } from '../../ui/states';
import { checkJsonPath } from '../checks/actions';
import { capture } from './actions';

/** What a path selects in a JSON body, and the ways to make a check or a capture of it. */
export function JsonResults({ subject, path }: { subject: InspectedExchange; path: string }): ReactNode {
  const { value, answers, error } = useCall('inspector.jsonPath', { id: subject.summary.id, path }, { delay: 250 });
  // The buttons act on the path whose results are shown, which lags a moment behind the typing.
  const shownPath = answers?.path ?? path;
  return (
    <div
      className="dock stack"
      role="group"
      aria-label="Results of the path"
      tabIndex={0}
      style={{ gap: 'var(--space-4)' }}
    >
      {error && <ErrorText error={error} />}
      {value && !error && (
        <>
          <div className="line" style={{ gap: 'var(--space-14)' }}>
            <h2 className="grow">{plural(value.total, 'result')}</h2>
            {value.total > 0 && (
              <>
                <Button look="link" onClick={() => checkJsonPath(subject, shownPath, value)}>
                  Make it a check
                </Button>
                <Button
                  look="link"
                  onClick={() => capture(subject, 'json', shownPath, /\w+$/.exec(shownPath)?.[0] ?? '')}
                >
                  Capture as a variable…
                </Button>
              </>
            )}
          </div>
          {value.texts.map((text, index) => (
            <code key={index} className="cut" style={{ flex: 'none' }} title={text}>
              {text}
            </code>
          ))}
        </>
      )}
    </div>
  );
}
