import type { Operation } from '../soap/wsdl/model';
import type { MessageWriter } from './message-writer';
import { Names, reservedMethodNames } from './names';
import { block, capitalised, comment, identifier, indent, literal, quote } from './syntax';
import type { Views } from './views';

export interface ClientPlan {
  className: string;
  documentation: string;
  /** The binding's id. */
  binding: string;
  endpoint?: string;
  operations: readonly Operation[];
  /** With no WSDL, an operation with no output is not one-way: its response is just not described. */
  undescribed: boolean;
}

export function writeClient(plan: ClientPlan, views: Views, messages: MessageWriter): string {
  const { className, documentation, binding, endpoint, operations } = plan;
  const methods = new Names(reservedMethodNames).takeAll(operations, ({ name }) => name);
  const members = [
    `constructor(options?: lather.ClientOptions<messages.SoapHeaders>) ${block([`super(service, ${literal({ binding, endpoint })}, options);`])}`,
    ...Array.from(methods, ([operation, name]) => writeMethod(name, operation, plan, views, messages)),
  ];
  return `${comment(documentation)}export class ${className} extends lather.SoapClient<messages.SoapHeaders> ${block([members.join('\n\n')])}`;
}

function writeMethod(
  name: string,
  operation: Operation,
  { undescribed }: ClientPlan,
  views: Views,
  messages: MessageWriter,
): string {
  const { documentation, input, output, faults } = operation.messages();
  const stem = identifier(operation.id);
  const view = views.of(operation.name, operation.use === 'encoded', capitalised(stem));
  const parameters = messages.parameters(stem, input, view);
  let result = 'void';
  if (output) result = messages.result(stem, output, view);
  else if (undescribed) result = messages.undescribedResult(stem, view);
  const headers = new Set(input.headers.map(({ element }) => quote(messages.header(element, view))));
  for (const { element } of output?.headers ?? []) messages.header(element, view);
  const classes = faults.flatMap((fault) => {
    const className = messages.fault(fault, view);
    return className ? { fault: fault.name, className } : [];
  });

  const headersType = headers.size > 0 ? `<Pick<messages.SoapHeaders, ${[...headers].join(' | ')}>>` : '';
  const options = `options?: lather.CallOptions${headersType}`;
  const pairs = classes.map(({ fault, className }) => `[${quote(fault)}, faults.${className}],`);
  const declared = pairs.length > 0 ? `, [\n${indent(pairs.join('\n'))}\n]` : '';
  const tags = [...new Set(classes.map(({ className }) => `@throws {faults.${className}}`))];
  const signature = `${name}(\n${indent(`${parameters},\n${options},`)}\n): Promise<${result}>`;
  return `${comment(documentation, tags)}${signature} ${block([`return this.$call(${quote(operation.id)}, parameters, options${declared});`])}`;
}
