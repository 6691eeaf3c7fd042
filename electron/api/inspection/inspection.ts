import { randomUUID } from 'node:crypto';
import { lazy, remember } from '#shared/collections';
import type { Diagnosis } from '#shared/contract/doctor';
import type { ExchangeSummary } from '#shared/contract/exchanges';
import type { Target } from '#shared/contract/method';
import { LatherError } from '#shared/errors';

import type { Limits } from '#shared/limits';
import { shorten } from '#shared/text';
import { limitsOf } from '../../settings/levels';
import { readAnswer, type Answer } from '../../exchange/pipeline';
import type { MappingRegistry } from '../../soap/mapping/registry';
import { formatXml } from '../../soap/xml/format';
import {
  bridgeExchangePrefix,
  bridgeHistoryFolder,
  History,
  runExchangePrefix,
  runHistoryFolder,
  type Recorded,
} from '../../workspace/history';
import type { Resolved } from '../../workspace/resolve-target';
import type { WorkerContext } from '../worker/context';
import { withLearned } from './learned-contract';
import { PagedText } from './paged-text';
import { ValueTree } from './value-tree';
import { jsonIn } from '../../exchange/body-json';
import { indentJson } from '../../queries/json/json';

/** An exchange that is open in the inspector. It stays in the worker, and the window asks for pieces of it. */
export class Inspection {
  readonly registry: MappingRegistry;
  readonly limits: Limits;
  readonly tree: ValueTree;
  private readonly decoding = randomUUID();

  private readonly kind: Resolved['kind'];

  /** What the body of a plain HTTP request's response, or of a callback, holds if it is not a SOAP message. */
  private readonly content = lazy((): ExchangeSummary['content'] => {
    const { body } = this.answer;
    if (!this.kind || body?.message) return undefined;
    if (body?.document.root && body.document.wellFormed && body.document.source.text.trimStart().startsWith('<'))
      return 'xml';
    return body && 'value' in jsonIn(body) ? 'json' : 'text';
  });

  /** The response indented, where it is XML or JSON. */
  readonly formatted = lazy(() => {
    const { root, wellFormed, source } = this.answer.body?.document ?? {};
    const written = source?.text ?? '';
    const { text, offsetOf } =
      root && wellFormed && (this.answer.body?.message || this.content() === 'xml')
        ? formatXml(root)
        : { text: this.content() === 'json' ? indentJson(written) : written, offsetOf: (offset: number) => offset };
    return { pages: new PagedText(text), offsetOf };
  });

  readonly diagnosis: () => Promise<Diagnosis>;

  constructor(
    readonly recorded: Recorded,
    readonly answer: Answer,
    { kind, registry, levels, operation }: Resolved,
  ) {
    this.kind = kind;
    // The doctor knows only SOAP calls that Lather made.
    this.diagnosis = lazy(async () =>
      kind
        ? { stack: null, evidence: [], findings: answer.body?.findings ?? [] }
        : (await import('../../doctor/examine')).examineExchange(recorded.http, answer.body, {
            registry,
            levels,
            operation,
          }),
    );
    this.registry = registry;
    this.limits = limitsOf(levels);
    this.tree = new ValueTree(answer.body?.message, answer.body?.findings ?? [], answer.body?.attachments);
  }

  /** The summary with the doctor's findings, which include those of reading. */
  async examined(): Promise<ExchangeSummary> {
    const { findings, ...diagnosis } = await this.diagnosis();
    return { ...this.summary, findings, diagnosis };
  }

  get summary(): ExchangeSummary {
    const { entry, http, masked } = this.recorded;
    const { body, error } = this.answer;
    const fault = body?.message?.fault;
    return {
      id: entry.id,
      decoding: this.decoding,
      time: entry.time,
      url: http.request.url,
      operation: entry.operation,
      status: http.response?.status,
      statusText: http.response?.statusText,
      headers: http.response?.headers ?? [],
      size: http.response?.body.length ?? 0,
      timing: http.timing,
      route: http.route,
      hops: http.hops ?? [],
      tls: http.tls,
      security: body?.security,
      charset: body?.charset,
      error,
      kind: this.kind,
      content: this.content(),
      hasMessage: body?.message !== undefined,
      fault: fault && {
        code: fault.code,
        subcodes: fault.subcodes,
        reason: shorten(fault.reason, 4000),
        actor: fault.actor,
        detailText: shorten(fault.detailText, 4000),
      },
      attachments:
        body?.attachments.map(({ contentId, contentType, bytes }) => ({
          contentId,
          contentType,
          size: bytes.length,
        })) ?? [],
      findings: body?.findings ?? [],
      masked,
    };
  }
}

function historyFolderOf(dataFolder: string, id: string): string {
  if (id.startsWith(runExchangePrefix)) return runHistoryFolder(dataFolder);
  if (id.startsWith(bridgeExchangePrefix)) return bridgeHistoryFolder(dataFolder);
  return `${dataFolder}/history`;
}

const histories = new Map<string, History>();

/** The history of single calls, or the one that holds the exchange `id`. */
export function historyOf({ state: { dataFolder } }: WorkerContext, id = ''): History {
  const folder = historyFolderOf(dataFolder, id);
  return remember(histories, folder, () => new History(folder));
}

/** Latest last. Whatever falls out is read from the history again when it is next needed. */
const open = new Map<string, Inspection>();
const bounds = { count: 12, bytes: 64 * 1024 * 1024 };

export const closeInspections = (): void => open.clear();

export function keepOpen(inspection: Inspection): Inspection {
  const { id } = inspection.recorded.entry;
  open.delete(id);
  open.set(id, inspection);
  const bytes = (): number =>
    [...open.values()].reduce(
      (sum, each) => sum + each.recorded.http.request.body.length + (each.recorded.http.response?.body.length ?? 0),
      0,
    );
  for (const oldest of open.keys())
    if (oldest !== id && (open.size > bounds.count || bytes() > bounds.bytes)) open.delete(oldest);
  return inspection;
}

/** With a target, the response is decoded anew under that request's mappings. */
export async function inspect(id: string, context: WorkerContext, target?: Target): Promise<Inspection> {
  const known = open.get(id);
  if (known && !target) return keepOpen(known);
  const recorded = known?.recorded ?? (await historyOf(context, id).read(id));
  // The operation is the one that was sent, whatever the editor shows by now.
  const request = { ...recorded.request, mappings: (target?.request ?? recorded.request).mappings };
  const own = await context.resolve({ id: target ? target.id : recorded.requestId, request });
  const resolved = await withLearned(own, recorded, historyOf(context, id));
  const unchanged =
    known &&
    known.registry.schemas === resolved.registry.schemas &&
    JSON.stringify(known.registry.mappings) === JSON.stringify(resolved.registry.mappings);
  return keepOpen(
    unchanged ? known : new Inspection(recorded, readAnswer(recorded.http, resolved, recorded.opened), resolved),
  );
}

export function noMessage(): LatherError {
  return new LatherError('not-soap', 'The response is not a SOAP message.', 'Look at it under Wire.');
}
