import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toErrorData } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { openDefinition } from '../../electron/sources/open-definition';
import { MappingRegistry } from '../../electron/soap/mapping/registry';
import { sampleRequest, sampleResponse } from '../../electron/soap/message/sample-message';
import { validateMessage } from '../../electron/soap/validation/validate-message';
import { resolveAll } from '../../electron/soap/wsdl/check';
import { allOperations } from '../../electron/soap/wsdl/find-operation';
import { corpus, root } from '../support/paths';

export function corpusRoots() {
  const rows = readFileSync(join(corpus, 'index.tsv'), 'utf8').trim().split('\n').slice(1);
  return rows
    .map((row) => row.split('\t'))
    .map(([path, operations, offline]) => ({ path, operations: Number(operations), offline: offline === 'yes' }));
}

/** Loads one WSDL with the network refused, writes every sample, and has Lather and lxml each judge them. */
export async function survey(path: string) {
  const wsdl = join(corpus, path);
  let definition;
  try {
    definition = await openDefinition(wsdl, { timeout: 1, limits: defaultLimits, offline: true });
  } catch (error) {
    return { failure: toErrorData(error), operations: 0, broken: [], samples: [], compiled: false };
  }
  resolveAll(definition);
  const registry = new MappingRegistry(definition.schemas);
  const operations = allOperations(definition);
  const samples = [];
  for (const operation of operations.filter((each) => !each.messages().broken)) {
    const { input, output } = operation.messages();
    for (const [direction, layout, write] of [
      ['request', input, sampleRequest],
      ['response', output, sampleResponse],
    ] as const) {
      for (const requiredOnly of layout ? [false, true] : []) {
        const envelope = write(operation, { registry, requiredOnly });
        const own = await validateMessage(envelope, { registry, operations: [operation], direction, engine: 'model' });
        const label = `${operation.id} ${direction}${requiredOnly ? ', required only' : ''}`;
        const documentLiteral = operation.style === 'document' && operation.use === 'literal' && !layout.encoded;
        samples.push({
          label,
          envelope,
          documentLiteral,
          own: own.problems.find(({ severity }) => severity === 'error')?.message,
          independent: undefined,
        });
      }
    }
  }

  const judged = samples.filter((sample) => sample.documentLiteral);
  const verdict =
    judged.length > 0
      ? judge(
          wsdl,
          judged.map((sample) => sample.envelope),
        )
      : { compiled: true, errors: [] };
  verdict.errors.forEach((error, index) => (judged[index].independent = error ?? undefined));
  const broken = operations.flatMap((operation) => operation.messages().broken?.message ?? []);
  return { operations: operations.length, broken, samples, compiled: verdict.compiled, reason: verdict.reason };
}

function judge(wsdl: string, envelopes: string[]) {
  const input = `${JSON.stringify({ wsdl, envelopes })}\n`;
  const run = spawnSync('/usr/bin/python3', ['-B', join(root, 'test/corpus/validate.py')], {
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (run.status !== 0) throw new Error(`The independent validator needs python3-lxml: ${run.stderr ?? run.error}`);
  return JSON.parse(run.stdout);
}
