import type { Tag } from './generate/tags';

/** The referee would not miss a schema's imports or the declaration of the WSDL's part, but Lather would. */
const isNeeded = ({ name, attributes }: Tag) =>
  name === 'xs:import' || attributes.some(([key, value]) => key === 'name' && /^(op|bare)$/.test(value));

/**
 * Takes children and attributes out of these trees, in place, for as long as `stillFails` holds.
 * Elements and attributes whose names match `kept` stay. It stops at the deadline, with what it has reached.
 */
export async function shrink(
  roots: Tag[],
  stillFails: () => Promise<boolean>,
  deadline: number,
  kept: RegExp,
): Promise<void> {
  let changed = true;
  const attempt = async <Item>(list: Item[], index: number, replacement: Item[] = []) => {
    if (Date.now() > deadline) return false;
    const [removed] = list.splice(index, 1, ...replacement);
    const fails = await stillFails();
    if (fails) changed = true;
    else list.splice(index, replacement.length, removed);
    return fails;
  };
  const visit = async ({ children, attributes }: Tag) => {
    for (let index = children.length - 1; index >= 0; index--) {
      const child = children[index];
      if (typeof child === 'string') await attempt(children, index);
      else if (!isNeeded(child) && !kept.test(child.name) && (await attempt(children, index))) continue;
      else if (!/^xs:(sequence|choice)$/.test(child.name) || !(await attempt(children, index, child.children)))
        await visit(child);
    }
    for (let index = attributes.length - 1; index >= 0; index--) {
      if (!kept.test(attributes[index][0])) await attempt(attributes, index);
    }
  };
  while (changed) {
    changed = false;
    for (const root of roots) await visit(root);
  }
}
