import { remember } from '#shared/collections';
import type { inspectorMethods } from '#shared/contract/inspector';
import type { Handlers } from '#shared/contract/method';
import { headerValue } from '#shared/http';
import { shorten } from '#shared/text';
import { toJson } from '../soap/message/to-json';
import { unpack } from '../soap/mime/unpack';
import { elementAt, placeOf } from '../soap/xml/element';
import { curlCommand } from '../transport/curl';
import { headOf } from '../transport/request';
import { writeAtomically } from '../base/atomic-write';
import { inspect, noMessage } from './inspection/inspection';
import { pageOfBytes } from './inspection/paged-text';
import { bytesIn, previewBytes, previewValue, textIn } from './inspection/preview';
import { Table } from './inspection/table';
import type { WorkerContext } from './worker/context';
import type { Limits } from '#shared/limits';
import type { JsonValue } from '#shared/values';
import { exactOptions, type Body } from '../exchange/read-body';
import { exactHeaders, exactValue, exactValues } from '../soap/message/exact-message';
import type { Value } from '../soap/message/value';
import { requireJsonBody } from '../exchange/body-json';
import { textOfJson } from '../queries/json/json';
import { selectJson } from '../queries/json/select';

const tables = new WeakMap<Value, Table>();
const tableOf = (array: Value): Table => remember(tables, array, () => new Table(array));
const mostXPathResults = 500;

const longestPointedText = 1000;
const longestSent = 4 * 1024 * 1024;

export const inspectorHandlers: Handlers<typeof inspectorMethods, WorkerContext> = {
  'inspector.rows': async ({ id, offset, count, ...view }, context) =>
    (await inspect(id, context)).tree.rows(view, offset, count),
  'inspector.rowIndex': async ({ id, path, ...view }, context) => (await inspect(id, context)).tree.indexOf(view, path),

  'inspector.text': async ({ id, view, hex, page }, context) => {
    const { formatted, recorded, answer } = await inspect(id, context);
    if (view === 'xml') return formatted().pages.page(page);
    const { request, received } = recorded.http;
    // UTF-16 would garble the head, which is always in single bytes.
    const charset =
      view === 'received' && answer.body && !answer.body.charset.startsWith('UTF') ? answer.body.charset : 'UTF-8';
    return pageOfBytes(view === 'sent' ? [headOf(request), request.body] : received, page, hex ? undefined : charset);
  },

  'inspector.place': async ({ id, at }, context) => {
    const { formatted, tree, answer } = await inspect(id, context);
    const { root, source } = answer.body?.document ?? {};
    if (!root || !source) return undefined;
    const { start, end } = Array.isArray(at) ? tree.at(at).element : elementAt(root, source.offsetOf(at));
    const { pages, offsetOf } = formatted();
    return pages.place(offsetOf(start), offsetOf(end - 1) + 1);
  },

  'inspector.sentEnvelope': async ({ id }, context) => {
    const { body, headers } = (await inspect(id, context)).recorded.http.request;
    return unpack(body, headerValue(headers, 'Content-Type')).text.slice(0, longestSent);
  },

  'inspector.valueAt': async ({ id, page, position }, context) => {
    const { formatted, tree, answer } = await inspect(id, context);
    const root = answer.body?.document.root;
    return root && tree.pathTo(elementAt(root, formatted().pages.offsetOf(page, position), formatted().offsetOf));
  },

  'inspector.elementAt': async ({ id, page, position }, context) => {
    const { formatted, tree, answer } = await inspect(id, context);
    const root = answer.body?.document.root;
    if (!root) throw noMessage();
    const element = elementAt(root, formatted().pages.offsetOf(page, position), formatted().offsetOf);
    const path = tree.pathTo(element) ?? [];
    const value = path.length > 1 ? tree.at(path) : undefined;
    // Literal XML is one value, so the elements inside it have no path of their own.
    const isValue = value && (value.kind !== 'xml' || value.element === element);
    return {
      name: element.local,
      xpath: (await import('../soap/xml/xpath')).xpathOf(element),
      path: isValue ? path : undefined,
      text: element.children.length === 0 && element.text.length <= longestPointedText ? element.text : undefined,
    };
  },

  'inspector.formattedLines': async ({ id, positions }, context) => {
    const { formatted, answer } = await inspect(id, context);
    const { root, source, wellFormed } = answer.body?.document ?? {};
    if (!root || !source || !wellFormed || !answer.body?.message) return positions.map(({ line }) => line);
    const { pages, offsetOf } = formatted();
    return pages.linesAt(positions.map((at) => offsetOf(elementAt(root, source.offsetOf(at)).start)));
  },

  'inspector.preview': async ({ id, path }, context) => {
    const { tree, answer } = await inspect(id, context);
    const attachments = answer.body?.attachments ?? [];
    const part = path[0] === 'attachments' ? attachments[Number(path[1])] : undefined;
    return part ? previewBytes(part.bytes) : previewValue(tree.at(path), attachments);
  },

  'inspector.table': async ({ id, path, sort, offset, count }, context) =>
    tableOf((await inspect(id, context)).tree.at(path)).page(sort, offset, count),

  'inspector.xpath': async ({ id, expression }, context) => {
    const root = (await inspect(id, context)).answer.body?.document.root;
    if (!root) throw noMessage();
    const { evaluateXPath, prefixesOf } = await import('../soap/xml/xpath');
    const items = expression.trim() ? evaluateXPath(root, expression) : [];
    const results = items
      .slice(0, mostXPathResults)
      .map((item) => ({ text: shorten(item.text(), 1000), at: item.element && placeOf(item.element) }));
    return { prefixes: [...prefixesOf(root)], total: items.length, results };
  },

  'inspector.jsonPath': async ({ id, path }, context) => {
    const { answer, limits } = await inspect(id, context);
    const { values, isSingle } = selectJson(requireJsonBody(answer.body), path, limits);
    const texts = values.slice(0, mostXPathResults).map((value) => shorten(textOfJson(value), longestPointedText));
    return { total: values.length, isSingle, texts };
  },

  'inspector.copy': async ({ id, as, path }, context) => {
    const { tree, recorded, limits, answer } = await inspect(id, context);
    if (as === 'envelope') return answer.body?.document.source.text ?? '';
    if (as === 'curl') return curlCommand(recorded.http.request);
    const value = tree.at(path);
    if (as === 'json') return JSON.stringify(toJson(value, { limits }), undefined, 2);
    if (as === 'exact-json') return JSON.stringify(exactJsonAt(value, answer.body, limits), undefined, 2);
    if (as === 'value') return textIn(value);
    const step = String(path.at(-1));
    const xpath = (await import('../soap/xml/xpath')).xpathOf(value.element);
    if (value.kind === 'array' && value.repeated) return xpath.replace(/\[\d+\]$/, '');
    return step.startsWith('@') ? `${xpath}/@*:${step.slice(1)}` : xpath;
  },

  'inspector.save': async ({ id, what, path, sort, file }, context) => {
    const { tree, recorded, answer } = await inspect(id, context);
    const attachments = answer.body?.attachments ?? [];
    const contentGetters = {
      body: () => recorded.http.response?.body ?? recorded.http.received,
      csv: () => tableOf(tree.at(path)).csv(sort),
      value: () => bytesIn(tree.at(path), attachments) ?? textIn(tree.at(path)),
      attachment: () => attachments[Number(path[1])]?.bytes ?? '',
    };
    await writeAtomically(file, contentGetters[what]());
  },
};

function exactJsonAt(value: Value, body: Body | undefined, limits: Limits): JsonValue {
  const { message } = body ?? {};
  if (!body || !message) return toJson(value, { limits });
  const options = exactOptions(body, limits);
  if (value === message.values) return exactValues(message, options);
  return value === message.headers ? exactHeaders(message, options) : exactValue(value, message, options);
}
