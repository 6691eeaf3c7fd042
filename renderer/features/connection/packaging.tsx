import type { ReactNode } from 'react';
import type { Effective } from '#shared/contract/editing';
import type { Settings } from '#shared/workspace/scope';
import { Switch } from '../../parts/fields';

const layers = ['workspace', 'service', 'folder', 'request'];

/** What a send would use. The level's own settings count first, because `effective` lags behind an edit. */
export function packagingOf(own: Settings | undefined, effective: Effective | undefined): 'plain' | 'mtom' | 'dime' {
  const mtom = own?.mtom ?? effective?.settings.mtom;
  const dime = own?.dime ?? effective?.settings.dime;
  if (!dime) return mtom ? 'mtom' : 'plain';
  const depthOf = (key: 'mtom' | 'dime'): number =>
    own?.[key] ? layers.length : layers.indexOf(effective?.origins[key]?.layer ?? '');
  return mtom && depthOf('mtom') > depthOf('dime') ? 'mtom' : 'dime';
}

interface Props {
  own: Settings | undefined;
  effective: Effective | undefined;
  onChange: (changes: Settings) => void;
}

/** MTOM and DIME exclude each other, so changing one turns the other off. */
export function PackagingSwitches({ own, effective, onChange }: Props): ReactNode {
  const packaging = packagingOf(own, effective);
  const off = (key: 'mtom' | 'dime'): Settings => ((own?.[key] ?? effective?.settings[key]) ? { [key]: false } : {});
  return (
    <>
      <Switch checked={packaging === 'mtom'} onChange={(mtom) => onChange({ mtom, ...off('dime') })}>
        Send as MTOM
      </Switch>
      <Switch checked={packaging === 'dime'} onChange={(dime) => onChange({ dime, ...off('mtom') })}>
        Send as DIME
      </Switch>
    </>
  );
}
