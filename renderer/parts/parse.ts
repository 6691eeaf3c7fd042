import { LatherError } from '#shared/errors';

/** Undefined if nothing in it is set, so that the file keeps no empty group. */
export function unlessEmpty<Group extends object>(group: Group): Group | undefined {
  return Object.values(group).some((value) => value !== undefined) ? group : undefined;
}

export function parseNumber(text: string, least: number, whole = false): number | undefined {
  if (text.trim() === '') return undefined;
  const number = Number(text.replace(',', '.'));
  if (Number.isFinite(number) && number >= least && (!whole || Number.isInteger(number))) return number;
  throw new LatherError(
    'invalid-value',
    `"${text}" is not a ${whole ? 'whole ' : ''}number of ${least} or more.`,
    'Leave it empty to use what is inherited.',
  );
}
