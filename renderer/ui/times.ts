/** Such as "14:32:07". */
export const clockTime = (time: number): string => new Date(time).toTimeString().slice(0, 8);

/** The time alone for today, and otherwise such as "4 Mar 2026 14:32:07". */
export function dayAndTime(time: number): string {
  const date = new Date(time);
  if (date.toDateString() === new Date().toDateString()) return clockTime(time);
  return `${date.toLocaleDateString('en-GB', { dateStyle: 'medium' })} ${clockTime(time)}`;
}
