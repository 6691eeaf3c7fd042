import type { ReactNode } from 'react';
import type { ErrorData } from '#shared/errors';
import { openGroovySettings } from '../actions/groovy-consent';
import { Button } from '../ui/controls';

/** The way to the settings, shown under an error that they can mend. */
export function GroovyRemedy({ error }: { error: ErrorData | undefined }): ReactNode {
  const isOfSettings =
    error?.code === 'unapproved-groovy' || error?.code === 'no-groovy' || error?.hint.includes('Groovy settings');
  if (!isOfSettings) return null;
  return (
    <p>
      <Button onClick={openGroovySettings}>Open the Groovy settings</Button>
    </p>
  );
}
