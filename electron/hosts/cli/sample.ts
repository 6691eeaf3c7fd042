import { resolveEncoding } from '#shared/encoding';
import { LatherError } from '#shared/errors';
import { MappingRegistry } from '../../soap/mapping/registry';
import { sampleFault, sampleRequest, sampleResponse } from '../../soap/message/sample-message';
import { findOperation, selectBindings } from '../../soap/wsdl/find-operation';
import type { Operation } from '../../soap/wsdl/model';
import { unloadedImportsOf } from '../../soap/wsdl/unloaded-imports';
import { escapeComment } from '../../soap/xml/escape';
import { encodingFrom, type EncodingFlags } from './encoding-flags';
import { loadWsdl, warnOfMiscasedImports, type LoadingFlags } from './loading-flags';
import { describeFinding, exitCodes, print, printJson, warn } from './output';

interface Flags extends LoadingFlags, EncodingFlags {
  all?: boolean;
  binding?: string;
  response?: boolean;
  fault?: string | true;
  requiredOnly?: boolean;
}

export async function run([wsdl = '', id]: string[], flags: Flags): Promise<number> {
  const hasOperation = id !== undefined;
  if (hasOperation === Boolean(flags.all))
    throw new LatherError('usage', 'Give either an operation or --all.', `lather inspect lists the operations.`);
  const definition = await loadWsdl(wsdl, flags);
  warnOfMiscasedImports(definition);
  const options = {
    registry: new MappingRegistry(definition.schemas),
    requiredOnly: flags.requiredOnly,
    encoding: resolveEncoding([encodingFrom(flags)]),
  };
  const write = (operation: Operation): string => {
    if (flags.fault) return sampleFault(operation, flags.fault === true ? undefined : flags.fault, options);
    return flags.response ? sampleResponse(operation, options) : sampleRequest(operation, options);
  };
  const hasSample = ({ id: name, messages }: Operation): boolean => {
    const { broken, output, faults } = messages();
    if (broken) {
      warn(`${name} is left out: ${broken.message}`);
      return false;
    }
    if (flags.fault) return faults.length > 0;
    return !flags.response || output !== undefined;
  };

  const chosen =
    id === undefined
      ? selectBindings(definition, flags.binding).flatMap((binding) =>
          binding.operations.filter(hasSample).map((operation) => ({ binding, operation })),
        )
      : [findOperation(definition, id, flags.binding)];
  const unloaded = chosen.map(({ operation }) => unloadedImportsOf(definition, operation));
  // Many operations may need the same import, which is named once.
  const places = new Set<string>();
  for (const finding of unloaded.flat()) {
    const place = JSON.stringify([finding.file, finding.line, finding.column]);
    if (!places.has(place)) warn(describeFinding(finding));
    places.add(place);
  }
  const samples = chosen.map(({ binding, operation }, index) => ({
    binding: binding.name,
    operation: operation.name,
    id: operation.id,
    envelope: write(operation),
    findings: unloaded[index]?.length ? unloaded[index] : undefined,
  }));
  if (flags.json) printJson(samples);
  else
    print(
      samples.map((each) =>
        flags.all ? `<!-- ${escapeComment(`${each.binding}: ${each.id}`)} -->\n${each.envelope}\n` : each.envelope,
      ),
    );
  return exitCodes.success;
}
