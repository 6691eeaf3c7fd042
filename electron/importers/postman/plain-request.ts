import { headerValue, type HeaderList } from '#shared/http';
import { placeholdersIn } from '#shared/templates';
import type { RequestFile } from '#shared/workspace/files';
import { isCredentialParameter } from '../../secrets/names';
import { requestFileOf, type ForeignRequest } from '../http-request';
import { asSecret, type Imported } from '../imported';
import type { Pair, Request } from './schema';
import { fromPostman } from './templates';

const rawTypes: Partial<Record<string, string>> = {
  json: 'application/json',
  xml: 'application/xml',
  html: 'text/html',
  javascript: 'application/javascript',
};
const boundary = 'LatherFormBoundary';

/** Changes the text between the variables with `literal`, and writes each variable with `variable`. */
function rewritten(text: string, literal: (piece: string) => string, variable: (name: string) => string): string {
  const placeholders = placeholdersIn(text);
  const leading = placeholders.map(
    ({ name, start }, index) => literal(text.slice(placeholders[index - 1]?.end ?? 0, start)) + variable(name),
  );
  return leading.join('') + literal(text.slice(placeholders.at(-1)?.end ?? 0));
}

/** Postman escapes nothing in a body, so each variable gets a third brace. */
const unescaped = (text: string): string => rewritten(fromPostman(text), String, (name) => `{{{${name}}}}`);
const formEncoded = (text: string): string => rewritten(text, encodeURIComponent, (name) => `{{${name}}}`);

interface Content {
  text: string;
  type?: string;
  /** Why it cannot be sent as Postman sends it. */
  problem?: string;
}

function contentOf(body: Request['body'], imported: Imported): Content {
  const fieldsIn = (pairs: readonly Pair[] | null | undefined): Pair[] =>
    (pairs ?? [])
      .filter(({ disabled }) => !disabled)
      .map((pair) => {
        const value = fromPostman(pair.value);
        return {
          ...pair,
          key: fromPostman(pair.key),
          value: isCredentialParameter(pair.key) ? asSecret(imported, pair.key, value) : value,
        };
      });
  const noFiles = 'It sends a file, and a plain HTTP request in Lather has only a text.';
  switch (body?.disabled ? '' : body?.mode.trim()) {
    case 'raw':
      return { text: unescaped(body?.raw ?? ''), type: rawTypes[body?.options?.raw?.language ?? ''] ?? 'text/plain' };
    case 'urlencoded': {
      const pairs = fieldsIn(body?.urlencoded).map(({ key, value }) => `${formEncoded(key)}=${formEncoded(value)}`);
      return { text: pairs.join('&'), type: 'application/x-www-form-urlencoded' };
    }
    case 'formdata': {
      const fields = fieldsIn(body?.formdata);
      const parts = fields.map(
        ({ key, value }) =>
          `--${boundary}\nContent-Disposition: form-data; name="${key.replaceAll('"', '%22')}"\n\n${value}\n`,
      );
      const problem = fields.some(({ type }) => type === 'file') ? noFiles : undefined;
      return {
        text: parts.length > 0 ? `${parts.join('')}--${boundary}--\n` : '',
        type: `multipart/form-data; boundary=${boundary}`,
        problem,
      };
    }
    case 'graphql': {
      const { query = '', variables = '' } = body?.graphql ?? {};
      const more = variables.trim() && `, "variables": ${unescaped(variables)}`;
      return { text: `{"query": ${JSON.stringify(fromPostman(query))}${more} }`, type: 'application/json' };
    }
    case 'file':
      return { text: '', problem: noFiles };
    default:
      return { text: '' };
  }
}

/** Converts a request that is not SOAP. Its address, headers and credentials are treated like those of any other. */
export function plainRequestFile(
  request: Pick<Request, 'method' | 'body'>,
  foreign: Omit<ForeignRequest, 'body'>,
  { place, keepsBody }: { place: string; keepsBody: boolean },
  imported: Imported,
): RequestFile {
  const method = request.method.trim().toUpperCase() || 'GET';
  // Postman drops the body of these methods unless it is told not to.
  const isBodySent = keepsBody || !['GET', 'HEAD', 'COPY', 'PURGE', 'UNLOCK'].includes(method);
  const { text, type, problem } = contentOf(isBodySent ? request.body : undefined, imported);
  const isAboutContent = ([name]: HeaderList[number]): boolean => /^(content-type|soapaction)$/i.test(name);
  const file = requestFileOf(
    { ...foreign, headers: foreign.headers.filter((each) => !isAboutContent(each)), body: '' },
    imported,
  );
  // The header of a multipart form must name the boundary that its body has.
  const own = foreign.headers.filter(
    (each) => isAboutContent(each) && !(type?.includes(boundary) && /^content-type$/i.test(each[0])),
  );
  if (text && type && headerValue(own, 'Content-Type') === undefined) own.push(['Content-Type', type]);
  const httpHeaders = [...own.map(([name, value]) => ({ name, value })), ...(file.httpHeaders ?? [])];
  if (problem) imported.skipped.push({ what: `The request ${place}`, why: problem });
  return {
    ...file,
    kind: 'http',
    method,
    httpHeaders: httpHeaders.length > 0 ? httpHeaders : undefined,
    step: problem === undefined ? undefined : { skip: problem },
    body: text.replace(/\r\n/g, '\n') || undefined,
  };
}
