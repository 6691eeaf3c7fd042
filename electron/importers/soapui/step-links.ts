// A jump and a callback name another step, which may have become several steps, or none, or have moved into a folder.
import type { RequestFile } from '#shared/workspace/files';
import type { ImportedItem } from '../imported';
import type { Site } from './site';

const namesIn = (items: readonly ImportedItem[]): string[] =>
  items.flatMap((item) => (item.items ? namesIn(item.items) : item.file.name));

/** Gives the sibling that stands for a step of the case, or undefined if that step is in another folder. */
function siblingFor(
  name: string,
  siblings: ImportedItem[],
  { steps = [] }: Site,
  isInLoop: boolean,
): string | undefined {
  const prepared = [`Values for ${name}`, name].find((each) => siblings.some(({ file }) => file.name === each));
  if (prepared) return prepared;
  const indexOf = (wanted: string): number =>
    steps.findIndex((step) => step.name === wanted || `Values for ${step.name}` === wanted);
  const index = indexOf(name);
  const type = steps[index]?.type;
  if (type === undefined || namesIn(siblings).includes(name) || isInLoop !== (type === 'datasourceloop'))
    return undefined;
  // A step that does nothing at run time, such as one that holds properties, gets an empty wait to mark its place.
  const later = siblings.findIndex(({ file }) => indexOf(file.name) > index);
  siblings.splice(later < 0 ? siblings.length : later, 0, { file: { name, kind: 'wait', script: '', envelope: '' } });
  return name;
}

function refuse(file: RequestFile, why: string, { reading, place }: Site): void {
  reading.skip(`${place} / ${file.name}`, why);
  file.step = { ...file.step, skip: file.step?.skip ?? why };
}

/** Makes each jump and each callback among a case's items name one of its own siblings. */
export function linkSteps(items: ImportedItem[], site: Site, isInLoop = false): void {
  for (const item of items.slice()) {
    // A folder with no table is a case that this one runs, and has been linked already.
    if (item.items && item.file.data) linkSteps(item.items, site, true);
    const { jump, callback } = item.items ? {} : item.file;
    if (item.items) continue;
    if (jump) {
      const to = siblingFor(jump.to, items, site, isInLoop);
      if (to === undefined)
        refuse(item.file, `It jumps to ${jump.to}, which is not there, or is across the edge of a data loop.`, site);
      else jump.to = to;
    }
    if (callback?.from !== undefined) {
      const from = siblingFor(callback.from, items, site, isInLoop);
      const position = items.findIndex(({ file }) => file.name === from);
      const isEarlier = position >= 0 && position < items.indexOf(item);
      if (!isEarlier)
        site.reading.skip(
          `${site.place} / ${item.file.name}`,
          `Its start step ${callback.from} does not come before it in its folder, so it listens only from its own turn on.`,
        );
      callback.from = isEarlier ? from : undefined;
    }
  }
}
