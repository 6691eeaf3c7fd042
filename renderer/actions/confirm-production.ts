/** Whether a run may go ahead in the chosen environment. */
export async function confirmProduction(): Promise<boolean> {
  return true;
}
