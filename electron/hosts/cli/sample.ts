import { resolveEncoding } from '#shared/encoding';
import { LatherError } from '#shared/errors';
import { MappingRegistry } from '../../soap/mapping/registry';
import { sampleFault, sampleRequest, sampleResponse } from '../../soap/message/sample-message';
import { findOperation, selectBindings } from '../../soap/wsdl/find-operation';
import type { Operation } from '../../soap/wsdl/model';
import { escapeComment } from '../../soap/xml/escape';
import { encodingFrom, type EncodingFlags } from './encoding-flags';
import { loadWsdl, type LoadingFlags } from './loading-flags';
import { exitCodes, print, printJson, warn } from './output';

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
  const samples = chosen.map(({ binding, operation }) => ({
    binding: binding.name,
    operation: operation.name,
    id: operation.id,
    envelope: write(operation),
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
