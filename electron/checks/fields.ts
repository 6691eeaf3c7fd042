import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import { fieldsOfCheck, unknownFieldOf, type Check } from '#shared/workspace/checks';
import { suggestion } from '../soap/xml/suggestion';

/** Most fields are optional, so a check with a misspelt one would ask for less than was meant, and pass. */
export function requireKnownFields(check: Check): void {
  if (check.of !== undefined)
    throw new LatherError(
      'invalid-value',
      'Only a check step or a jump can check the response of another step.',
      'Remove "of".',
    );
  const fields = fieldsOfCheck(check).filter((name) => name !== 'of');
  const unknown = unknownFieldOf(check);
  if (unknown === undefined) return;
  throw new LatherError(
    'invalid-value',
    `A check of type ${check.type} has no field "${unknown}".`,
    suggestion(unknown, fields) ?? `It takes ${listOf(fields, 'and')}.`,
  );
}
