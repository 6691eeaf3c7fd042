import { LatherError } from '#shared/errors';
import { inheritedSetting, type Level } from './levels';

/** With `plain`, a request that has parts beside its envelope is SOAP with Attachments. */
export type Packaging = 'plain' | 'mtom' | 'dime';

/** If both MTOM and DIME are on, the one that is set further in applies. */
export function packagingOf(levels: readonly Level[]): Packaging {
  const mtom = inheritedSetting(levels, 'mtom');
  const dime = inheritedSetting(levels, 'dime');
  if (!dime?.value) return mtom?.value ? 'mtom' : 'plain';
  if (!mtom?.value) return 'dime';
  if (mtom.level === dime.level)
    throw new LatherError('invalid-value', 'A request cannot be sent as both MTOM and DIME.', 'Turn one of them off.', {
      file: dime.level.id,
    });
  return levels.indexOf(dime.level) > levels.indexOf(mtom.level) ? 'dime' : 'mtom';
}
