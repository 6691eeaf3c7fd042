import { hasErrors } from '#shared/findings';
import { plural } from '#shared/text';
import { resolveAll } from '../../soap/wsdl/check';
import { problemsOf } from '../../soap/wsdl/definition';
import { soapBindings } from '../../soap/wsdl/find-operation';
import { loadWsdl, type LoadingFlags } from './loading-flags';
import { describeFinding, exitCodes, print, printJson } from './output';

export async function run([wsdl = '']: string[], flags: LoadingFlags & { check?: boolean }): Promise<number> {
  const definition = await loadWsdl(wsdl, flags);
  // soapBindings throws if there is no SOAP binding. That is an error for a broken WSDL, but not for a sound one.
  if (definition.missingImports.length > 0 || hasErrors(problemsOf(definition))) soapBindings(definition);
  if (flags.check) resolveAll(definition);
  const { unsupportedBindings } = definition;
  const problems = problemsOf(definition);
  const bindings = definition.bindings.map(({ name, soapVersion, ports, operations }) => ({
    name,
    soapVersion,
    endpoints: ports.map((port) => port.address).filter(Boolean),
    ports: ports.map((port) => port.name),
    operations: operations.map(({ name: operation, id, action, style, use }) => ({
      name: operation,
      id,
      action,
      style,
      use,
    })),
  }));

  if (flags.json) {
    printJson({ bindings, unsupportedBindings, problems });
    return exitCodes.success;
  }
  for (const { name, soapVersion, endpoints, operations } of bindings) {
    const width = operations.reduce((widest, { id }) => Math.max(widest, id.length), 0);
    print([
      `${name}  SOAP ${soapVersion}, ${plural(operations.length, 'operation')}`,
      ...endpoints.map((endpoint) => `  at ${endpoint}`),
      ...operations.map(({ id, style, use, action }) => `  ${id.padEnd(width)}  ${style}/${use}  ${action}`.trimEnd()),
      '',
    ]);
  }
  if (bindings.length === 0) print(['The WSDL has no SOAP binding.']);
  print(unsupportedBindings.map(({ name, reason }) => `${name} is not supported. ${reason}`));
  print(problems.length > 0 || !flags.check ? problems.map(describeFinding) : ['No problems found.']);
  return exitCodes.success;
}
