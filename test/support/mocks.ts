import { onTestFinished } from 'vitest';
import type { MockFile } from '#shared/workspace/mock';
import { mockOfWsdl } from '../../electron/mock/lone-mocks';
import { ServiceManager } from '../../electron/mock/service-manager';
import type { Definition } from '../../electron/soap/wsdl/model';
import { decode, load } from './soap';

export function newManager() {
  const manager = new ServiceManager();
  onTestFinished(() => manager.close());
  return manager;
}

export async function post(url: string, body: string | Buffer, headers: Record<string, string> = {}) {
  const response = await fetch(url, {
    method: 'POST',
    body: Buffer.from(body),
    headers: { 'Content-Type': 'text/xml', ...headers },
  });
  const bytes = Buffer.from(await response.arrayBuffer());
  const { values, fault } = decode(bytes, undefined, undefined, response.headers.get('Content-Type') ?? undefined);
  return { status: response.status, headers: response.headers, text: bytes.toString(), bytes, values, fault };
}

/** Serves a WSDL on a free port until the test ends. */
export async function serveMock(wsdl: string | Definition, settings: Partial<MockFile> = {}) {
  const definition = typeof wsdl === 'string' ? await load(wsdl) : wsdl;
  const manager = newManager();
  const { url } = await manager.deploy('mock', mockOfWsdl(definition, { port: 0, ...settings }));
  return {
    url,
    manager,
    definition,
    send: (body: string | Buffer, headers?: Record<string, string>) => post(url, body, headers),
  };
}
