import { remember } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { readJson, type Json } from '../queries/json/json';
import type { Body } from './read-body';

type Read = ReturnType<typeof readJson>;
const readBodies = new WeakMap<Body['document'], Read>();

/** The body as JSON, or why it is not. It is read once, however many checks ask. */
export function jsonIn({ document }: Pick<Body, 'document'>): Read {
  return remember(readBodies, document, () => readJson(document.source.text));
}

export function requireJsonBody(body: Pick<Body, 'document' | 'description'> | undefined): Json {
  const read = body && jsonIn(body);
  if (read && 'value' in read) return read.value;
  const what = body ? (body.description ?? 'a SOAP message') : 'empty';
  const message = what === 'JSON' ? `The JSON is broken. ${read?.why}` : `The body is ${what}, not JSON.`;
  throw new LatherError('invalid-value', message, '');
}
