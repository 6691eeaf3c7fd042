import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { text as textOf } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { defaultLimits } from '#shared/limits';
import type { MockFile } from '#shared/workspace/mock';
import { openDefinition } from '../../../electron/sources/open-definition';
import { addDeployedService } from '../../../electron/mock/add-descriptor';
import { deployedServicesIn, mockOfDeployed, mockOfWsdl } from '../../../electron/mock/lone-mocks';
import { startMocks } from '../../../electron/mock/workspace-mocks';
import { addService } from '../../../electron/workspace/add-service';
import { scanWorkspace } from '../../../electron/workspace/scan';
import { Workspace } from '../../../electron/workspace/workspace';
import { latherJson } from '../../support/cli';
import { newManager, post, serveMock } from '../../support/mocks';
import { lather } from '../../support/paths';
import { definitions, documentWsdl, envelope, field, load, schema, temporaryFolder } from '../../support/soap';
import { hasSignals } from '../../support/system';

const echo = documentWsdl(field('text'));
const request = envelope('<t:op><t:text>a</t:text></t:op>');
const descriptor = 'electron/samples/addressbook-descriptor.xml';
const listings = envelope('<getAllListings xmlns="urn:www-oracle-com:AddressBook"/>');

describe('the published WSDL', () => {
  test('loads with all its imports from the mock alone', async () => {
    const imports = `<xsd:include schemaLocation="../b.xsd"/><xsd:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>`;
    const definition = await load(definitions('<import namespace="urn:test" location="inner.wsdl"/>'), {
      'inner.wsdl': documentWsdl(field('text'), '<xsd:include schemaLocation="types/a.xsd"/>'),
      'types/a.xsd': schema(imports),
      'b.xsd': schema('<xsd:include schemaLocation="types/a.xsd"/>'),
    });
    const { url } = await serveMock(definition, { path: 'orders/' });
    const again = await openDefinition(`${url}?WSDL`, { limits: defaultLimits, timeout: 5 });
    expect(again.missingImports).toEqual([]);
    expect(again.documents.map(({ address }) => address.startsWith(`${url}?`))).toEqual(Array(5).fill(true));
    expect(again.bindings[0].ports[0].address).toBe(url);
  });

  test('has the address that it was asked for by, and a port where the WSDL had none', async () => {
    const { url } = await serveMock(echo.replace(/<service.*<\/service>/s, ''));
    const [response] = await once(get(`${url}?wsdl`, { headers: { Host: 'tunnel.test:81' } }), 'response');
    expect((await load(await textOf(response))).bindings[0].ports).toEqual([
      { name: 'Binding', address: 'http://tunnel.test:81/' },
    ]);
    for (const rest of ['?xsd=9', '?xsd=../a', 'other']) expect((await fetch(url + rest)).status).toBe(404);
  });
});

describe('the service manager', () => {
  test('routes by target object URI, and undeploys one while the other goes on', async () => {
    const manager = newManager();
    const [book] = deployedServicesIn(readFileSync(descriptor), descriptor);
    const { url } = await manager.deploy('book', mockOfDeployed(book, { port: 0 }));
    expect((await manager.deploy('echo', mockOfWsdl(await load(echo), { port: 0 }))).url).toBe(url);
    expect((await post(url, listings)).text).toContain('getAllListingsResponse');
    await manager.undeploy('book');
    expect((await post(url, listings)).fault.reason).toContain(
      'No service is deployed here for the namespace urn:www-oracle',
    );
    expect((await post(url, request)).status).toBe(200);
    expect(manager.log.calls().map(({ mock, status }) => `${mock} ${status}`)).toEqual([
      'echo 200',
      'echo 500',
      'book 200',
    ]);
    await manager.undeploy('echo');
    await expect(post(url, request)).rejects.toThrow('fetch failed');
  });

  test('keeps a bounded log, and refuses a request over the limit', async () => {
    const manager = newManager();
    const { url } = await manager.deploy(
      'echo',
      mockOfWsdl(await load(echo), { port: 0 }, { ...defaultLimits, messageMegabytes: 1 }),
    );
    expect((await post(url, request + ' '.repeat(2 ** 20))).status).toBe(413);
    await post(url, request + ' '.repeat(2 ** 19));
    const [call] = manager.log.calls();
    const details = manager.log.details(call.id);
    expect([details.request.cut, details.request.text.length]).toEqual([true, 2 ** 17]);
    for (let count = 0; count < 600; count++) manager.log.add(call, details);
    expect(manager.log.calls()).toHaveLength(500);
  });
});

describe("a workspace's mocks", () => {
  const id = 'mocks/Echo.yaml';
  const saying = (text: string): MockFile => ({
    name: 'Echo',
    service: 'Echo',
    port: 0,
    operations: [{ operation: 'op', responses: [{ name: 'Only', values: { text } }] }],
  });
  async function workspaceWith(mock: MockFile) {
    const workspace = await Workspace.open(temporaryFolder(), 'Test');
    await addService(workspace, { name: 'Echo' }, await load(echo));
    await workspace.write('mock', id, mock);
    return workspace;
  }
  async function started(workspace: Workspace, options = {}) {
    const mocks = await startMocks(workspace, options);
    onTestFinished(() => mocks.close());
    const [{ url }] = mocks.deployments();
    return { mocks, send: async (body = request) => (await mocks.refresh(), post(url, body)) };
  }

  test('follow their files, and outlast a broken edit', async () => {
    const workspace = await workspaceWith(saying('one'));
    const { mocks, send } = await started(workspace);
    await workspace.write('mock', id, saying('two'));
    expect((await send()).values.text).toBe('two');
    writeFileSync(workspace.pathOf(id), 'name: [');
    expect((await send()).values.text).toBe('two');
    expect(mocks.deployments()[0].problem.code).toBe('invalid-file');
    rmSync(workspace.pathOf(id));
    await expect(send()).rejects.toThrow('fetch failed');
  });

  test('use variables, but never a secret', async () => {
    vi.stubEnv('LATHER_SECRET_KEY', 'hush');
    onTestFinished(() => void vi.unstubAllEnvs());
    const workspace = await workspaceWith(saying('{{region}}'));
    await workspace.change('workspace', 'lather.yaml', (content) => ({
      ...content,
      variables: { region: 'north', around: '{{KEY}}' },
      secrets: ['KEY'],
    }));
    const { send } = await started(workspace);
    expect((await send()).values.text).toBe('north');
    await workspace.write('mock', id, saying('{{around}}'));
    expect((await send()).fault.reason).toContain('a mock never serves');
    const script = 'return { values: { text: String(variables.get("KEY")) } }';
    await workspace.write('mock', id, { ...saying(''), operations: [{ operation: 'op', dispatch: 'script', script }] });
    expect((await send()).values.text).toBe('undefined');
  });

  test('come from a descriptor once, however often it is deployed', async () => {
    const workspace = await Workspace.open(temporaryFolder(), 'Test');
    const [book] = deployedServicesIn(readFileSync(descriptor), descriptor);
    await addDeployedService(workspace, { ...book, methods: [{ name: 'old' }] });
    await addDeployedService(workspace, book);
    expect((await scanWorkspace(workspace)).entries.map(({ kind }) => kind)).toEqual(['workspace', 'service', 'mock']);
    expect((await (await started(workspace, { overrides: { port: 0 } })).send(listings)).status).toBe(200);
  });

  test('need no service', async () => {
    const { send } = await started(await workspaceWith({ ...saying('{{request.values.text}}!'), service: undefined }));
    expect((await send()).values.text).toBe('a!');
    expect((await send(listings)).status).toBe(500);
  });

  test('are not put off by other files beside them', async () => {
    const workspace = await workspaceWith(saying('one'));
    mkdirSync(workspace.pathOf('mocks/wiremock'));
    for (const name of ['notes.txt', 'other.yaml', 'wiremock/a.yaml'])
      writeFileSync(workspace.pathOf(`mocks/${name}`), '- a');
    expect(
      (await scanWorkspace(await Workspace.open(workspace.root))).entries.flatMap((each) =>
        each.error ? each.id : [],
      ),
    ).toEqual(['mocks/other.yaml']);
    const onProblem = vi.fn();
    expect((await (await started(workspace, { onProblem })).send()).status).toBe(200);
    expect(onProblem).toHaveBeenCalledOnce();
  });

  test.skipIf(!hasSignals).each(['SIGINT', 'SIGTERM'] as const)(
    'are served by lather mock until %s',
    async (signal) => {
      const source = signal === 'SIGINT' ? (await workspaceWith(saying('one'))).root : descriptor;
      const child = spawn(process.execPath, [lather, 'mock', source, '--port', '0', '--json']);
      onTestFinished(() => void child.kill());
      const logged = textOf(child.stderr);
      const { url } = JSON.parse(String(await once(child.stdout, 'data')));
      expect((await post(url, signal === 'SIGINT' ? request : listings)).status).toBe(200);
      expect(await latherJson(['mock', source, '--port', new URL(url).port])).toMatchObject({
        exit: 2,
        error: { message: expect.stringContaining('in use') },
      });
      child.kill(signal);
      expect(await once(child, 'exit')).toEqual([0, null]);
      expect(await logged).toMatch(/ 200 (Echo op -> Only|AddressBook getAllListings)/);
    },
  );
});
