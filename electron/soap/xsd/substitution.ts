import { remember } from '#shared/collections';
import { clark, sameName, type QName } from '../xml/names';
import { blockedDerivation, blocks, isSameType, type ElementDeclaration, type Type } from './model';

/** Part 1, section 3.3.6: the head can block a member, and so can the head's type and any type between the two. */
export function isBlockedSubstitute(member: ElementDeclaration, head: ElementDeclaration): boolean {
  if (blocks(head.block, 'substitution')) return true;
  let block = head.block ?? '';
  for (let step: Type | undefined = member.type; step && !isSameType(step, head.type); step = step.base) {
    if (step.base?.kind === 'complex') block += ` ${step.base.block ?? ''}`;
  }
  return blockedDerivation(member.type, { name: head.name, type: head.type, nillable: false, block }) !== undefined;
}

const membersByName = new WeakMap<ElementDeclaration, Map<string, ElementDeclaration>>();

/** The declaration that an element of this name has where `head` is expected: the head, or a member that it allows. */
export function declarationFor(head: ElementDeclaration, name: QName): ElementDeclaration | undefined {
  if (sameName(head.name, name)) return head;
  const members = head.substitutes?.();
  if (!members?.length) return undefined;
  const byName = remember(membersByName, head, () => new Map(members.map((each) => [clark(each.name), each])));
  const member = byName.get(clark(name));
  return member && !isBlockedSubstitute(member, head) ? member : undefined;
}
