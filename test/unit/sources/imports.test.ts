import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { embedDocuments, loadEmbedded } from '../../../electron/codegen/embedded-documents';
import { readSoapUiProject } from '../../../electron/importers/soapui/read-project';
import { publishedDocument } from '../../../electron/mock/publish';
import { problemsOf } from '../../../electron/soap/wsdl/definition';
import { resolveEndpoint } from '../../../electron/soap/wsdl/port-address';
import { unloadedImportsOf } from '../../../electron/soap/wsdl/unloaded-imports';
import { openDefinition } from '../../../electron/sources/open-definition';
import { addService } from '../../../electron/workspace/add-service';
import { resolveTarget } from '../../../electron/workspace/resolve-target';
import { loadStoredDefinition } from '../../../electron/workspace/stored-definition';
import { Workspace } from '../../../electron/workspace/workspace';
import { lather, latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import {
  definitions,
  documentWsdl,
  envelope,
  field,
  load,
  rulesOf,
  schema,
  sequence,
  temporaryFolder,
} from '../../support/soap';
import { projectFile } from '../../support/soapui';

const open = (address: string) => openDefinition(address, { timeout: 5, limits: defaultLimits });
const include = (location: string) => `<xsd:include schemaLocation="${location}"/>`;
const common = schema(sequence(field('city'), 'Address'));
const using = (includes: string, address?: string) => documentWsdl(field('to', 't:Address'), includes, { address });

function folderWith(files: Record<string, string>) {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

describe('a relative address', () => {
  test.each([
    ['/b/Service', 'http://host/b/Service'],
    ['Orders', 'http://host/a/Orders'],
    ['Orders.svc/basic', 'http://host/a/Orders.svc/basic'],
    ['../x?y=1', 'http://host/x?y=1'],
    ['//other/x', 'http://other/x'],
  ])('%s is resolved', (written, endpoint) => {
    expect(resolveEndpoint(written, 'http://user:word@host/a/s.wsdl?key=1')).toBe(endpoint);
  });

  test.each([
    '',
    'REPLACE_WITH_ACTUAL_URL',
    '${url}/a',
    '{{host}}',
    'todo',
    'localhost:80/a',
    'shop.invalid/a',
    'jms:q',
    '#a',
  ])('"%s" stays as it is', (written) => expect(resolveEndpoint(written, 'http://host/a/s.wsdl')).toBe(written));

  test('goes by the document that holds it, also in a workspace', async () => {
    const main = definitions('<import namespace="urn:test" location="deep/inner.wsdl"/>');
    const inner = documentWsdl(field('a'), '', { address: 'Service' });
    const definition = await load(main, { 'deep/inner.wsdl': inner }, 'http://host.invalid/');
    const workspace = await Workspace.open(temporaryFolder(), 'Test');
    for (const ports of [undefined, [{ binding: 'Binding', endpoint: 'Service' }]]) {
      const service = await addService(workspace, { name: 'S', ports }, definition);
      const request = { name: 'r', envelope: '', service, operation: 'op' };
      expect((await resolveTarget(workspace, { request })).endpoint).toBe('http://host.invalid/deep/Service');
    }
  });

  test('is resolved in WSDL 2.0', async () => {
    const text = `<description xmlns="http://www.w3.org/ns/wsdl" xmlns:t="urn:t" targetNamespace="urn:t"><interface name="I"/>
      <binding name="B" interface="t:I" type="http://www.w3.org/ns/wsdl/soap"/>
      <service name="S" interface="t:I"><endpoint name="E" binding="t:B" address="/e"/></service></description>`;
    expect((await load(text, {}, 'https://host.invalid/a/')).bindings[0].ports[0].address).toBe(
      'https://host.invalid/e',
    );
  });

  test('in a file asks for an endpoint', async () => {
    const folder = folderWith({ 's.wsdl': documentWsdl('', '', { address: '/b/Service' }) });
    const { exit, error } = await latherJson(['call', join(folder, 's.wsdl'), 'op']);
    expect([exit, error.hint]).toEqual([2, 'Give an endpoint with --endpoint.']);
  });
});

const ignoresCase = existsSync(process.execPath.toUpperCase());

describe.skipIf(ignoresCase)('an import that differs in case', () => {
  test('loads once with a warning, also from a workspace, a mock and a generated client', async () => {
    const wsdl = using(include('types/common.xsd') + include('TYPES\\Common.xsd'));
    const folder = folderWith({ 's.wsdl': wsdl, 'Types/Common.xsd': common, 'types/other.xsd': '' });
    const definition = await open(join(folder, 's.wsdl'));
    const workspace = await Workspace.open(temporaryFolder(), 'Test');
    await addService(workspace, { name: 'S' }, definition);
    rmSync(join(folder, 'Types'), { recursive: true });
    // Git on Windows keeps the old name of a file whose case changes.
    renameSync(
      workspace.pathOf('services/S/definition/common.xsd'),
      workspace.pathOf('services/S/definition/COMMON.xsd'),
    );
    for (const each of [definition, await loadStoredDefinition(workspace, 'S')]) {
      expect([each.documents.length, rulesOf(problemsOf(each))]).toEqual([2, ['import-case', 'import-case']]);
      expect(publishedDocument(each, '', 'http://mock', '').match(/\?xsd=1/g)).toHaveLength(2);
      expect(problemsOf(await loadEmbedded(embedDocuments(each), defaultLimits))).toEqual([]);
    }
  });

  test('is refused if two files fit, unless one fits exactly', async () => {
    const files = { 'A/c.xsd': common, 'a/C.xsd': common };
    const folder = folderWith({
      ...files,
      'two.wsdl': using(include('a/c.xsd')),
      'one.wsdl': using(include('A/c.xsd')),
    });
    expect((await open(join(folder, 'two.wsdl'))).missingImports[0].reason).toMatch(/A\/c\.xsd and .*a\/C\.xsd differ/);
    expect(problemsOf(await open(join(folder, 'one.wsdl')))).toEqual([]);
  });

  test('in a SoapUI project reaches nothing hidden and nothing outside', async () => {
    const includes = ['types/a.xsd', '.hidden/b.xsd', '../outside.xsd', 'link.xsd'].map(include).join('');
    const files = {
      'p/s.wsdl': using(includes),
      'p/Types/A.xsd': common,
      'p/.Hidden/B.xsd': common,
      'Outside.xsd': common,
    };
    const folder = folderWith(files);
    symlinkSync(join(folder, 'Outside.xsd'), join(folder, 'p/Link.xsd'));
    const content = '<interface name="Binding" bindingName="{urn:test}Binding" definition="s.wsdl"/>';
    const imported = await readSoapUiProject({ path: projectFile(content, join(folder, 'p')) }, defaultLimits);
    const [{ definition }] = imported.services.values();
    expect([definition.documents.length, definition.missingImports.length]).toEqual([2, 3]);
  });
});

describe('an import that did not load', () => {
  const findingsOf = async (wsdl: string) => {
    const definition = await load(wsdl);
    return unloadedImportsOf(definition, definition.bindings[0].operations[0]).map(({ message }) => message);
  };
  const other = '<xsd:import namespace="urn:other" schemaLocation="other.xsd"/>';

  test('is named only for an operation that needs it', async () => {
    expect(await findingsOf(using(other + include('gone.xsd')))).toEqual([
      expect.stringMatching(/Address from .*gone\.xsd/),
    ]);
    expect(await findingsOf(using(other))).toEqual([expect.stringMatching(/may come from .*other\.xsd/)]);
    expect(await findingsOf(documentWsdl(field('a'), other))).toEqual([]);
  });

  test('is named by call, sample and run', async () => {
    const { origin } = await serve((_request, response) =>
      xmlReply(response, envelope('<t:opResponse><t:to/></t:opResponse>')),
    );
    const folder = folderWith({ 's.wsdl': using(include('gone.xsd'), origin) });
    const [wsdl, workspace] = [join(folder, 's.wsdl'), join(folder, 'workspace')];
    const call = ['call', wsdl, 'op', '--args', '{"to":{}}'];
    const commands = [call, [...call, '--dry-run'], ['sample', wsdl, 'op']];
    for (const { code, stdout, stderr } of await Promise.all(commands.map((args) => lather([...args, '--json'])))) {
      const [{ findings }] = [JSON.parse(stdout)].flat();
      expect([code, findings[0].rule, stderr]).toEqual([0, 'missing-import', expect.stringContaining('gone.xsd')]);
    }
    const env = { LATHER_HOME: join(folder, 'home') };
    await lather(['import', wsdl, '--into', workspace], { env });
    const lenient = await latherJson(['run', workspace, '--no-strict'], { env });
    expect([lenient.exit, JSON.stringify(lenient.warnings)]).toEqual([0, expect.stringContaining('gone.xsd')]);
    expect((await latherJson(['run', workspace, '--strict'], { env })).exit).toBe(1);
  });
});
