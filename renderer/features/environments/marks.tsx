import './environments.css';
import type { ReactNode } from 'react';
import { environmentColours, type EnvironmentFile } from '#shared/workspace/files';
import { edit, useFile } from '../../state/documents';
import { Checkbox, Chip, Select } from '../../ui/controls';
import { useLoaded } from './holders';

export function colourOf(environment: EnvironmentFile | undefined): string {
  if (!environment) return 'grey';
  const chosen = environmentColours.find((each) => each === environment.colour);
  return chosen ?? (environment.production ? 'red' : 'green');
}

export const colourChoices = environmentColours.map(
  (colour) => [colour, colour.charAt(0).toUpperCase() + colour.slice(1)] as const,
);

export const setColour = (id: string, colour: string): void => edit<'environment'>(id, { colour });

export function setProduction(id: string, isProduction: boolean): void {
  edit<'environment'>(id, { production: isProduction || undefined });
}

/** An environment's colour, its name and its mark. With no id, it stands for no environment. */
export function EnvironmentLabel({ id, name }: { id: string | undefined; name: string }): ReactNode {
  useLoaded(id);
  const environment = useFile('environment', id ?? '');
  return (
    <>
      <span className="dot environment-dot" data-colour={colourOf(environment)} />
      <span className="cut" title={name}>
        {name}
      </span>
      {environment?.production && <Chip tone="error">production</Chip>}
    </>
  );
}

export function MarkFields({ id, environment }: { id: string; environment: EnvironmentFile }): ReactNode {
  return (
    <div className="toolbar line wrap">
      <label className="line">
        Colour
        <Select
          className="environment-colour"
          value={colourOf(environment)}
          options={colourChoices}
          onChange={(colour) => setColour(id, colour)}
        />
      </label>
      <Checkbox checked={environment.production === true} onChange={(checked) => setProduction(id, checked)}>
        This is production, so ask before sending
      </Checkbox>
    </div>
  );
}
