import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { defaultLimits as limits } from '#shared/limits';
import { examineMessage } from '../../../electron/doctor/examine';
import { openDefinition } from '../../../electron/sources/open-definition';
import { readSavedMessage } from '../../../electron/sources/saved-message';
import { readInput, readXmlInput } from '../../../electron/hosts/cli/input';
import { readMappingsFile } from '../../../electron/importers/mappings-file';
import { readImport } from '../../../electron/importers/read-import';
import { allOperations } from '../../../electron/soap/wsdl/find-operation';
import { decodeXmlBytes } from '../../../electron/soap/xml/charset';
import { descendants } from '../../../electron/soap/xml/element';
import { readTable } from '../../../electron/workspace/tables/read-table';
import { Workspace } from '../../../electron/workspace/workspace';
import { yamlText } from '../../../electron/workspace/yaml-file';
import { lather, latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { decode, documentWsdl, enumeration, field, registryFor, schema, temporaryFolder } from '../../support/soap';
import { answer, message, project, properties } from '../../support/soapui';

const western = 'Müller & José';
const japanese = '山田太郎 & 株式会社';

const declared = (xml: string, charset: string) => `<?xml version="1.0" encoding="${charset}"?>\n${xml}`;
const banner =
  'This XML file does not appear to have any style information associated with it. The document tree is shown below.';

/** As a browser draws it: an element on each line, `mark` before those with children, and no escapes. */
const viewed = (xml: string, mark: string) =>
  xml
    .replace(/>\s*<(?!\/)/g, '>\n<')
    .replace(/^(?=<[^/\n][^\n]*[^/]>\n)(?![^\n]*<\/)/gm, mark)
    .replace(/^(?=<)/gm, '  ')
    .replaceAll('&amp;', '&');

interface Way {
  value?: string;
  charset?: string;
  text?: (text: string) => string;
  /** For a way that only XML is saved in. */
  xml?: (xml: string) => string;
}

const ways: Record<string, Way> = {
  'UTF-8 with a mark': { text: (text) => `\uFEFF${text}` },
  'UTF-16LE with a mark': { charset: 'utf-16le', text: (text) => `\uFEFF${text}` },
  'UTF-16BE with none': { charset: 'utf-16be' },
  'UTF-16 that declares UTF-8': { charset: 'utf-16', xml: (xml) => declared(xml, 'UTF-8') },
  'Windows-1252': { charset: 'cp1252' },
  'Windows-1252, declared': { charset: 'cp1252', xml: (xml) => declared(xml, 'windows-1252') },
  Shift_JIS: { value: japanese, charset: 'Shift_JIS' },
  'Shift_JIS, declared': { value: japanese, charset: 'Shift_JIS', xml: (xml) => declared(xml, 'Shift_JIS') },
  'Shift_JIS that declares UTF-8': { value: japanese, charset: 'Shift_JIS', xml: (xml) => declared(xml, 'UTF-8') },
  'UTF-8 that declares Latin-1': { xml: (xml) => declared(xml, 'ISO-8859-1') },
  'UTF-8 that declares Shift_JIS': { value: japanese, xml: (xml) => declared(xml, 'Shift_JIS') },
  CRLF: { text: (text) => text.replaceAll('\n', '\r\n') },
  'blank lines first': { charset: 'cp1252', xml: (xml) => `\r\n\r\n${declared(xml, 'windows-1252')}` },
  "Chrome's view": { xml: (xml) => `${banner}\n${viewed(xml, '')}` },
  "Firefox's view": { xml: (xml) => `${banner}\n\n${viewed(xml, '−\n')}` },
  "Internet Explorer's view": { charset: 'cp1252', xml: (xml) => `  ${declared(viewed(xml, '- '), 'utf-8')}` },
};

function saver({ charset = 'utf-8', text = String, xml = String }: Way) {
  const folder = join(temporaryFolder(), 'Mes données #1 100%');
  return (name: string, content: string) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, iconv.encode(text(content.startsWith('<') ? xml(content) : content), charset));
    return path;
  };
}

const escaped = (value: string) => value.replace('&', '&amp;');
const imported = async (path: string): Promise<any> => readImport({ path }, limits);

/** Each saves a file that holds the value, and gives what Lather reads from it. */
const kinds: Record<string, (value: string, save: ReturnType<typeof saver>) => Promise<unknown>> = {
  async 'a WSDL with a schema'(value, save) {
    save('C# types/50%.xsd', schema(enumeration('Name', escaped(value))));
    const path = save(
      'a.wsdl',
      documentWsdl(field('name', 't:Name'), '<xsd:include schemaLocation="C# types/50%.xsd"/>'),
    );
    const definition = await openDefinition(path, { timeout: 0, limits });
    expect(allOperations(definition)).toHaveLength(1);
    expect(await imported(path)).toMatchObject({ definition: 'wsdl' });
    return [...descendants(definition.documents[1].root)].at(-1).attributes[0].value;
  },
  async 'a message'(value, save) {
    const saved = await readSavedMessage(await readInput(save('a.xml', message(escaped(value))), limits), limits);
    const { findings } = await examineMessage(saved, { registry: registryFor(), limits });
    expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
    return decode(saved.body).values.text;
  },
  'an envelope to send': async (value, save) =>
    decode(`\uFEFF${await readXmlInput(save('a.xml', message(escaped(value))), limits)}`).values.text,
  'an imported envelope': async (value, save) =>
    decode((await imported(save('a.xml', message(escaped(value))))).collections[0].file.envelope).values.text,
  'a SoapUI project': async (value, save) =>
    (await imported(save('a.xml', project(properties({ name: value }))))).variables.get('name'),
  'a curl command': async (value, save) =>
    (await imported(save('a.sh', `curl http://service.invalid/ \\\n -d '${value}'\n`))).collections[0].file.envelope,
  'a workspace file': async (value, save) =>
    (await (await Workspace.open(save('lather.yaml', `format: 1\nname: ${value}\n`))).read('workspace', 'lather.yaml'))
      .content.name,
  async mappings(value, save) {
    const path = save('a.yaml', `- element: ${value}\n  type: xsd:int\n`);
    return readMappingsFile(await readInput(path, limits), path)[0].element;
  },
  'a table': async (value, save) =>
    Object.values((await readTable(save('a.csv', `name\n${value}\n`), {}, limits)).rows[0])[0],
};

test.each(Object.entries(ways))('every kind of file reads the same in %s', async (_name, way) => {
  const { value = western } = way;
  for (const [kind, read] of Object.entries(kinds)) expect.soft(await read(value, saver(way)), kind).toBe(value);
});

test('the commands say what they undid', async () => {
  const save = saver({ ...ways["Internet Explorer's view"], charset: 'Shift_JIS' });
  const [wsdl, file] = [save('a.wsdl', documentWsdl(field('text'))), save('a.xml', message(escaped(japanese)))];
  const server = await serve((_request, response) => xmlReply(response, answer('ok')));
  const [validated, called] = await Promise.all([
    latherJson(['validate', file, '--wsdl', wsdl]),
    lather(['call', wsdl, 'op', '--envelope', file, '--endpoint', server.origin]),
  ]);
  expect(validated).toMatchObject({ valid: true, problems: [{ rule: 'browser-view' }, { rule: 'charset-mismatch' }] });
  expect(called.stderr).toMatch(/read as SHIFT_JIS.*browser's XML view/s);
  expect(decode(server.received[0].body)).toMatchObject({ values: { text: japanese }, findings: [] });
});

test('a code page that cannot be told is named with its rivals', () => {
  expect(decodeXmlBytes(iconv.encode('<a>Kočka</a>', 'cp1250')).finding.message).toMatch(/1252.*also be Windows-1250/);
  expect(() => yamlText(iconv.encode('name: Kočka', 'cp1250'), 'a.yaml')).toThrow(/may be Windows-1252.* Windows-1250/);
});

test('a dash in the text of a message is no fold mark', async () => {
  const body = Buffer.from(message('\n- <b/>'));
  expect(await readSavedMessage(body, limits)).toEqual({ body });
});
