import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import { checkSchema, type Check } from '#shared/workspace/checks';
import { suggestion } from '../../soap/xml/suggestion';

const fieldsByType = new Map(checkSchema.options.map(({ shape }) => [shape.type.value, Object.keys(shape)]));

/** Most fields are optional, so a check with a misspelt one would ask for less than was meant, and pass. */
export function requireKnownFields(check: Check): void {
  const fields = fieldsByType.get(check.type) ?? [];
  const unknown = Object.keys(check).find((key) => !fields.includes(key) && check[key] !== undefined);
  if (unknown === undefined) return;
  throw new LatherError(
    'invalid-value',
    `A check of type ${check.type} has no field "${unknown}".`,
    suggestion(unknown, fields) ?? `It takes ${listOf(fields, 'and')}.`,
  );
}
