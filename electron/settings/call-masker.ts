import { credentialsInExchange } from '../secrets/exchanges';
import { hideFromLog } from '../secrets/for-log';
import { credentialsInSettings } from '../secrets/found';
import { Masker } from '../secrets/masker';
import { secretsIn } from '../secrets/variables';
import type { HttpExchange } from '../transport/options';
import type { Surroundings } from './surroundings';
import { expanded } from './connection-settings';
import { inheritedSetting } from './levels';

export function settingCredentials(surroundings: Surroundings): string[] {
  return (['auth', 'proxy', 'tls', 'security'] as const).flatMap((group) => {
    const written = inheritedSetting(surroundings.levels, group)?.value;
    try {
      return written ? credentialsInSettings({ [group]: expanded(written, surroundings) }) : [];
    } catch {
      // The setting names a variable with no value, so nothing of it was sent.
      return [];
    }
  });
}

/** Masks the secret variables, the credentials of the settings and, given the exchange, those that stand in it. */
export function maskerFor(surroundings: Surroundings, more: readonly string[] = [], http?: HttpExchange): Masker {
  const inExchange = http ? credentialsInExchange(http) : [];
  const secrets = [...secretsIn(surroundings.variables), ...more, ...settingCredentials(surroundings), ...inExchange];
  hideFromLog(secrets);
  return new Masker(secrets);
}
