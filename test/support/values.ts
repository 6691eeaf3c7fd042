import { defaultLimits } from '#shared/limits';
import { messageJson, readBody } from '../../electron/exchange/read-body';
import { encodeMessage } from '../../electron/soap/message/encode-message';
import { parseInputObject } from '../../electron/soap/message/input-value';
import { allOperations, usableMessages } from '../../electron/soap/wsdl/find-operation';
import type { Definition } from '../../electron/soap/wsdl/model';
import { registryFor } from './soap';

/** A request as `lather decode` gives it, with `--exact` or without. */
export function decodeRequest(definition: Definition, xml: string, exact: boolean): any {
  const options = { registry: registryFor(definition), operations: allOperations(definition), limits: defaultLimits };
  const body = readBody(Buffer.from(xml), undefined, { ...options, direction: 'request', reportLosses: !exact });
  return JSON.parse(JSON.stringify(messageJson(body, defaultLimits, exact)));
}

/** What `--args` and `--soap-header` send. `content` is what is inside the wrapper, without layout. */
export function encodeRequest(definition: Definition, values: object, headers: object = {}) {
  const warnings: string[] = [];
  const input = (json: object) => parseInputObject(JSON.stringify(json), 'The input');
  const xml = encodeMessage(usableMessages(allOperations(definition)[0]!).input, input(values), input(headers), {
    version: '1.1',
    registry: registryFor(definition),
    onWarning: (path, message) => warnings.push(`${path} ${message}`),
  });
  const flat = xml.replace(/\n\s*/g, '');
  return { xml, flat, content: /<test:op\b[^>]*>(.*)<\/test:op>/s.exec(flat)?.[1]?.replaceAll('test:', ''), warnings };
}
