import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import { fieldsOfCheck, unknownFieldOf, type Check } from '#shared/workspace/checks';
import { suggestion } from '../soap/xml/suggestion';

/** Most fields are optional, so a check with a misspelt one would ask for less than was meant, and pass. */
export function requireKnownFields(check: Check): void {
  const fields = fieldsOfCheck(check);
  const unknown = unknownFieldOf(check);
  if (unknown === undefined) return;
  throw new LatherError(
    'invalid-value',
    `A check of type ${check.type} has no field "${unknown}".`,
    suggestion(unknown, fields) ?? `It takes ${listOf(fields, 'and')}.`,
  );
}
