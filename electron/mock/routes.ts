import { remember } from '#shared/collections';
import type { SoapVersion } from '#shared/values';
import type { MockOperation } from '#shared/workspace/mock';
import type { Operation } from '../soap/wsdl/model';
import type { XmlElement } from '../soap/xml/element';
import { fieldsOf } from '../soap/xsd/fields';
import type { Mock } from './model';

/** An operation of one binding, as a request finds it. */
export interface MockRoute {
  name: string;
  /** The namespace of its Body element. Absent where any will do. */
  namespace?: string;
  operation?: Operation;
  configured?: MockOperation;
  /** The versions in which the contract has an operation of this name. */
  offered: SoapVersion[];
}

/** A mock's routes by the local name of the Body element. The name is empty for an empty Body. */
export function routesOf({ file, definition }: Mock): Map<string, MockRoute[]> {
  const routes = new Map<string, MockRoute[]>();
  const add = (local: string, route: MockRoute): void => {
    remember(routes, local, () => []).push(route);
  };
  const edits = new Map<string, MockOperation[]>();
  for (const configured of file.operations ?? []) remember(edits, configured.operation, () => []).push(configured);
  if (!definition) {
    for (const [name, [configured]] of edits) add(name, { name, configured, offered: [] });
  }

  const versions = new Map<string, SoapVersion[]>();
  for (const binding of definition?.bindings ?? []) {
    for (const operation of binding.operations) {
      const offered = remember(versions, operation.id, () => []);
      if (!offered.includes(binding.soapVersion)) offered.push(binding.soapVersion);
      const own = edits.get(operation.id) ?? [];
      const configured = own.find((each) => each.binding === binding.name) ?? own.find((each) => !each.binding);
      const { input, broken } = operation.messages();
      const first = broken ? { local: operation.name, namespace: undefined } : input.body[0]?.name;
      add(first?.local ?? '', { name: operation.id, namespace: first?.namespace, operation, configured, offered });
    }
  }
  return routes;
}

/** A binding that gives rpc no namespace leaves clients to guess, and some then write none. */
export function inNamespace({ namespace, operation }: MockRoute, first: XmlElement | undefined): boolean {
  return namespace === undefined || namespace === first?.namespace || (operation?.style === 'rpc' && !first?.namespace);
}

/** Scores a route against others with the same Body element. The action counts most, then how well the children fit. */
export function fitOf({ operation }: MockRoute, roots: readonly XmlElement[], action: string): number {
  if (!operation) return 0;
  const { input, addressingAction } = operation.messages();
  const type = input.wrapped() ? input.body[0]?.type : undefined;
  const declared = type?.kind === 'complex' ? fieldsOf(type).list.map(({ element }) => element) : input.body;
  const present = type ? (roots[0]?.children ?? []) : roots;
  const known = present.filter(({ local }) => declared.some(({ name }) => name.local === local)).length;
  // Overloads may differ in their types alone.
  const typed = present.filter(({ attributes }, index) =>
    attributes.some(
      ({ local, value }) => local === 'type' && value.split(':').at(-1) === declared[index]?.type.name?.local,
    ),
  ).length;
  const hasAction = action !== '' && (action === operation.action || action === addressingAction);
  const countDifference = Math.abs(declared.length - present.length);
  // Each weight is large enough to outrank all the criteria after it.
  return (hasAction ? 1e9 : 0) - countDifference * 1e6 + known * 1e3 + typed;
}
