import { isRecord } from '#shared/collections';
import type { MockSamples } from '#shared/contract/mocks';
import { formatPath, type PathStep } from '#shared/values';
import { decodeMessage, type DecodedMessage } from '../soap/message/decode-message';
import { readEnvelope } from '../soap/message/envelope';
import { sampleRequest } from '../soap/message/sample-message';
import { exactValues } from '../soap/message/exact-message';
import { dereference, membersOf, type Value } from '../soap/message/value';
import { findOperation, type Direction } from '../soap/wsdl/find-operation';
import { qname } from '../soap/xml/names';
import { responseEnvelope } from './generate';
import type { Mock } from './model';

const mostNames = 60;

function pathsIn(value: Value, path: PathStep[]): string[] {
  if (dereference(value).kind === 'simple') return [formatPath(path)];
  if (path.length > 8) return [];
  return membersOf(value).flatMap(([step, member]) => (member ? pathsIn(member, [...path, step]) : []));
}

export function samplesOf(mock: Mock, name: string, binding?: string): MockSamples {
  const operation = mock.definition && findOperation(mock.definition, name, binding).operation;
  const method = operation?.messages().input.body[0]?.name ?? qname('', name);
  const decoded = (xml: string, direction: Direction): DecodedMessage =>
    decodeMessage(readEnvelope(xml), { registry: mock.registry, operations: operation && [operation], direction });
  const envelope = responseEnvelope({ mock, operation, method, version: operation?.soapVersion ?? '1.1' }) || undefined;
  const values = envelope && exactValues(decoded(envelope, 'response'));
  const request = operation && decoded(sampleRequest(operation, mock), 'request');
  return {
    envelope,
    values: isRecord(values) ? values : undefined,
    faults: operation?.messages().faults.map((fault) => fault.name) ?? [],
    names: (['values', 'headers'] as const)
      .flatMap((part) => (request ? pathsIn(request[part], ['request', part]) : []))
      .slice(0, mostNames),
  };
}
