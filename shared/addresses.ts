const loopbackOrNumeric = /^(localhost|\d{1,3}(\.\d{1,3}){3}|\[[\da-f:]+\])([/?]|$)/i;
/** A host has at least two characters here, so that a Windows drive is not taken for one. */
const hostWithPort = /^(?:[\w.-]{2,}|\[[\da-f:]+\]):(\d{1,5})([/?]|$)/i;
const serviceOnNamedHost = /^[\w-]+(\.[\w-]+)+\/.*(\.asmx|\.svc|\?(single)?wsdl)$/i;

/** Adds the scheme to a web address that was written without one. Any other text, such as a path, stays as it is. */
export function withScheme(text: string): string {
  const port = hostWithPort.exec(text)?.[1];
  if (port !== undefined) return `${port.endsWith('443') ? 'https' : 'http'}://${text}`;
  if (loopbackOrNumeric.test(text)) return `http://${text}`;
  return serviceOnNamedHost.test(text) ? `https://${text}` : text;
}
