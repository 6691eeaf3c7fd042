import { headerValue } from '#shared/http';
import { parseContentType, quoted } from '../../soap/mime/content-type';
import { actionsOf, unquoted } from '../action';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

const mediaTypes = { '1.1': 'text/xml', '1.2': 'application/soap+xml' };

function mislabelled({ http, message: { envelope } }: ExaminedMessage): string | undefined {
  const header = http && headerValue(http.headers, 'Content-Type');
  const { mediaType } = parseContentType(header);
  const fits =
    mediaType === mediaTypes[envelope.version] || /^multipart\/|xop\+xml|^application\/dime$/.test(mediaType);
  return header === undefined || fits ? undefined : mediaType;
}

export const versionContentType: Rule = {
  name: 'version-content-type',
  title: "The Content-Type is not that of the envelope's version",
  breaks: ['ASMX', 'WCF', 'JAX-WS'],
  reproducedOn: 'ASMX',
  inMessage(examined) {
    const label = mislabelled(examined);
    const { version, root } = examined.message.envelope;
    const message =
      `A SOAP ${version} envelope is labelled ${label}. ` +
      `It must be ${mediaTypes[version]}, or strict stacks refuse it unread, often with an empty 415.`;
    return label === undefined ? [] : [{ at: root, message }];
  },
  repair: {
    does: "Labels the message as its envelope's version",
    apply(examined) {
      if (mislabelled(examined) === undefined) return {};
      const { version } = examined.message.envelope;
      const { parameters } = parseContentType(headerValue(examined.http?.headers ?? [], 'Content-Type'));
      const actions = actionsOf(examined);
      const action = actions && (actions.sent ?? parameters.get('action') ?? unquoted(actions.header ?? ''));
      const type = `${mediaTypes[version]}; charset=${parameters.get('charset') ?? examined.charset.toLowerCase()}`;
      if (version === '1.2')
        return {
          headers: [
            ['Content-Type', action ? `${type}; action=${quoted(action)}` : type],
            ['SOAPAction', undefined],
          ],
        };
      return {
        headers: [
          ['Content-Type', type],
          ['SOAPAction', action === undefined ? undefined : quoted(action)],
        ],
      };
    },
  },
};
