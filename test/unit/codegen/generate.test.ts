import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { generateProxy } from '../../../electron/codegen/generate';
import { openPastedDefinition } from '../../../electron/sources/open-definition';
import { lather, latherJson, run } from '../../support/cli';
import { temporaryFolder } from '../../support/soap';
import { addFiles, createProject, tsc } from '../../support/proxy';
import { documentWsdl, field, schema, sequence } from '../../support/wsdl';

const stockQuote = 'electron/samples/stockquote.wsdl';
const ultraMax = 'electron/samples/ultramax.wsdl';
const contentsOf = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
const generate = (wsdl: string, out: string, ...flags: string[]) =>
  latherJson(['generate', wsdl, '--out', out, ...flags]);

describe('lather generate', () => {
  test('with a name it writes a package that tsc builds and Node loads', async () => {
    const project = createProject(temporaryFolder());
    const out = join(project, 'node_modules/@shop/quotes');
    expect(await generate(stockQuote, out, '--package', '@shop/quotes')).toMatchObject({
      exit: 0,
      package: '@shop/quotes',
      clients: [{ name: 'StockQuoteServiceSoapHttpPortClient', operations: 1 }, {}],
    });
    expect(await tsc(out)).toMatchObject({ code: 0, stdout: '' });
    addFiles(project, [
      { path: 'main.js', text: "import * as all from '@shop/quotes'; console.log(Object.keys(all))" },
    ]);
    expect((await run(process.execPath, [join(project, 'main.js')])).stdout).toContain('UnknownSymbolFault');
  });

  test.each(['Has Spaces', 'lather', '../up', ''])('refuses the package name "%s"', async (name) => {
    const out = join(temporaryFolder(), 'out');
    expect(await generate(stockQuote, out, '--package', name)).toMatchObject({ exit: 2, error: { code: 'usage' } });
    expect(existsSync(out)).toBe(false);
  });

  test('gives the same files wherever the WSDL is, and names no path or password', async () => {
    const [first, second] = await Promise.all(
      [temporaryFolder(), temporaryFolder()].map(async (folder) => {
        const imported = `<xsd:import namespace="urn:other" schemaLocation="${pathToFileURL(folder).href}/other.xsd"/>`;
        const address = 'http://alice:hunter2@127.0.0.1:9/orders';
        addFiles(folder, [
          { path: 'other.xsd', text: schema(sequence(field('a'), 'Imported'), 'targetNamespace="urn:other"') },
          { path: 'a.wsdl', text: documentWsdl(field('a'), imported, { address }) },
        ]);
        await generate(join(folder, 'a.wsdl'), join(folder, 'out'), '--user', 'bob:hunter2');
        return contentsOf(join(folder, 'out'));
      }),
    );
    expect(first).toEqual(second);
    expect(first['types.ts']).toContain('export interface Imported');
    expect(JSON.stringify(first)).not.toMatch(/hunter2|file:/);
  });

  test('writes nothing where a file of another is in the way, unless forced', async () => {
    const out = temporaryFolder();
    writeFileSync(join(out, 'types.ts'), 'mine');
    const { exit, error } = await generate(stockQuote, out);
    expect([exit, error.message]).toEqual([2, expect.stringContaining('types.ts')]);
    expect(contentsOf(out)).toEqual({ 'types.ts': 'mine' });
    expect((await generate(stockQuote, out, '--force')).exit).toBe(0);
    writeFileSync(join(out, 'types.ts'), `${contentsOf(out)['types.ts']}// edited`);
    expect((await generate(stockQuote, out)).error.code).toBe('conflict');
  });

  test('removes its stale files, but not edited ones or those of others', async () => {
    const out = temporaryFolder();
    await generate(stockQuote, out);
    for (const [name, text] of Object.entries(contentsOf(out)))
      writeFileSync(join(out, name), `\uFEFF${text.replaceAll('\n', '\r\n')}`);
    writeFileSync(join(out, 'faults.ts'), 'edited');
    writeFileSync(join(out, 'mine.ts'), 'mine');
    const { removed, kept } = await generate(ultraMax, out);
    expect([removed.length, kept]).toEqual([2, ['faults.ts']]);
    expect(readdirSync(out).filter((name) => name.includes('stock'))).toEqual([]);
    expect(contentsOf(out)).toMatchObject({ 'faults.ts': 'edited', 'mine.ts': 'mine' });
  });

  test('a record that names a file outside the folder removes nothing', async () => {
    const folder = temporaryFolder();
    await generate(stockQuote, folder);
    const out = join(folder, 'inner');
    mkdirSync(out);
    const record = readFileSync(join(folder, '.lather-generated.json'), 'utf8');
    writeFileSync(join(out, '.lather-generated.json'), record.replace('"faults.ts"', '"../faults.ts"'));
    expect((await generate(ultraMax, out)).removed).toEqual([]);
    expect(existsSync(join(folder, 'faults.ts'))).toBe(true);
  });

  test('says so when the folder is a file', async () => {
    const out = join(temporaryFolder(), 'file');
    writeFileSync(out, '');
    expect((await lather(['generate', stockQuote, '--out', out])).stderr).toContain('is not a folder');
  });
});

test("a service's mappings and encoding go with its client, and its secrets and paths do not", async () => {
  const definition = await openPastedDefinition(documentWsdl(field('a')), { timeout: 0, limits: defaultLimits });
  const scope = {
    mappings: [{ element: 'a', as: 'xsd:int', note: 'hunter2' }],
    httpHeaders: [{ name: 'X-Key', value: 'hunter2' }],
    soapHeaders: [{ xml: '<key>hunter2</key>' }],
    settings: {
      encoding: { preset: 'axis' as const },
      auth: { type: 'basic' as const, password: 'hunter2' },
      tls: { certificate: '/keys/hunter2.p12' },
      addressing: { version: '2005/08' as const, to: 'hunter2' },
    },
  };
  const { files, notes } = generateProxy({
    definition,
    levels: [{ layer: 'service', name: 'Test', scope }],
    ports: [{ binding: 'Binding', endpoint: 'http://127.0.0.1:9/?key=hunter2' }],
  });
  const text = files.map((file) => file.text).join('');
  expect(text).toContain("mappings: [{ element: 'a', as: 'xsd:int' }]");
  expect(text).toContain("references: 'multi-ref'");
  expect(text).not.toContain('hunter2');
  expect(notes).toEqual([expect.stringContaining('endpoint')]);
});
