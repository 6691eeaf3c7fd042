import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/soap';
import { hasShell } from '../support/system';

/** A `git+file:` address needs the registry to build, so it is tried only when this names one. */
const given = process.env.LATHER_TEST_PACKAGE;

test.skipIf(!hasShell)(
  'installed outside the checkout, the commands and the library entry work',
  { timeout: 600_000 },
  async () => {
    const cwd = join(temporaryFolder(), 'mon projet é');
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'package.json'), '{"private": true}');
    const env = { ...process.env, LATHER_HOME: join(cwd, 'home') };
    const shell = (program: string, ...args: string[]) =>
      execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
    const packed = () =>
      JSON.parse(
        execFileSync('npm', ['pack', '--ignore-scripts', '--json', '--pack-destination', cwd], { encoding: 'utf8' }),
      )[0].filename;
    shell('npm', 'install', '--no-audit', '--no-fund', ...(given ? [given] : ['--offline', `./${packed()}`]));

    const lather = join(cwd, 'node_modules/.bin/lather');
    const started = async (...args: string[]) => {
      const child = spawn(lather, [...args, '--port', '0', '--json'], { cwd, env });
      onTestFinished(() => void child.kill());
      let output = '';
      while (!output.endsWith('\n')) output += await once(child.stdout, 'data');
      return JSON.parse(output).url as string;
    };
    const quotes = `${await started('demo', '--workspace', 'samples')}/stockquote`;
    expect(
      JSON.parse(shell(lather, 'call', quotes, 'quoteForSymbol', '--args', '{"symbol": "ACME"}', '--json')).values
        .return.price,
    ).toBe(42.5);
    expect(shell(lather, 'run', 'samples')).toMatch(/\d+ passed, 0 failed/);

    const address = await started('serve');
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text())[1];
    expect((await fetch(new URL(script, address))).status).toBe(200);

    shell(lather, 'generate', quotes, '--out', 'client', '--package', 'client');
    shell(join(process.cwd(), 'node_modules/.bin/tsc'), '-p', 'client');
    const call = `const { StockQuoteServiceSoapHttpPortClient: Client } = await import('./client/dist/index.js');
    console.log((await new Client().quoteForSymbol({ symbol: 'ACME' })).return.price)`;
    expect(shell(process.execPath, '--input-type=module', '-e', call).trim()).toBe('42.5');
    expect(shell(process.execPath, '-p', "typeof require('lather').SoapClient").trim()).toBe('function');
  },
);
