// The only file of these tests that calls Lather: what `decode`, `--args`, `validate` and `sample` do.
import { messageOf } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { messageJson, readBody, type Body } from '../../electron/exchange/read-body';
import { MappingRegistry } from '../../electron/soap/mapping/registry';
import { encodeMessage } from '../../electron/soap/message/encode-message';
import { parseInputObject } from '../../electron/soap/message/input-value';
import { sampleRequest, sampleResponse } from '../../electron/soap/message/sample-message';
import { validateMessage } from '../../electron/soap/validation/validate-message';
import { loadDefinition } from '../../electron/soap/wsdl/definition';
import { allOperations, layoutOf, type Direction } from '../../electron/soap/wsdl/find-operation';
import type { Operation } from '../../electron/soap/wsdl/model';

/** One message of one operation. */
export interface Subject {
  registry: MappingRegistry;
  operation: Operation;
  direction: Direction;
}

export async function subjectOf(wsdl: string): Promise<Subject> {
  const fetch = async () => ({ bytes: Buffer.from(wsdl) });
  const definition = await loadDefinition('file:///generated.wsdl', { fetch, isChosen: () => false });
  const [operation] = allOperations(definition);
  return { registry: new MappingRegistry(definition.schemas), operation, direction: 'request' };
}

/** The errors that Lather's own validator finds, without libxml2. */
export async function ownErrors({ registry, operation, direction }: Subject, text: string) {
  const { problems } = await validateMessage(text, { registry, operations: [operation], direction, engine: 'model' });
  return problems.filter(({ severity }) => severity === 'error');
}

export function samplesOf({ registry, operation, direction }: Subject): string[] {
  const write = direction === 'request' ? sampleRequest : sampleResponse;
  return [true, false].map((requiredOnly) => write(operation, { registry, requiredOnly }));
}

export interface Trip {
  json?: string;
  envelope?: string;
  refusal?: string;
  warnings: string[];
}

/** The plain form writes a cycle out again for each reference to it, which takes long under the usual limit. */
const limits = { ...defaultLimits, messageMegabytes: 2 };

function read({ registry, operation, direction }: Subject, text: string, exact: boolean): Body {
  const options = { registry, operations: [operation], direction, limits, onlyJson: !exact, reportLosses: !exact };
  return readBody(Buffer.from(text), 'text/xml; charset=utf-8', options);
}

/** Whether plain decoding says that its JSON has lost something. */
export function admitsLoss(subject: Subject, text: string): boolean {
  return read(subject, text, false).findings.some(({ rule }) => rule === 'lossy-json');
}

/** Decodes a message to JSON text, and encodes that text again. */
export function trip(subject: Subject, text: string, exact: boolean): Trip {
  const { registry, operation, direction } = subject;
  const result: Trip = { warnings: [] };
  try {
    const body = read(subject, text, exact);
    const json = messageJson(body, limits, exact);
    const [values, headers] = [json.values, json.headers].map((each) => JSON.stringify(each));
    result.json = headers === '{}' ? values : `${values} with the headers ${headers}`;
    const onWarning = (path: string, message: string) => result.warnings.push(`${path} ${message}`);
    result.envelope = encodeMessage(
      layoutOf(operation, direction),
      parseInputObject(values, 'The values'),
      parseInputObject(headers, 'The headers'),
      { version: body.message.envelope.version, registry, onWarning },
    );
  } catch (error) {
    result.refusal = messageOf(error);
  }
  return result;
}
