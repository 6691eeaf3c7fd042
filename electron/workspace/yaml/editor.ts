import { isDeepStrictEqual } from 'node:util';
import { isAlias, isMap, isNode, isScalar, isSeq, Scalar, type Pair, type YAMLMap, type YAMLSeq } from 'yaml';
import { getOwn, isRecord } from '#shared/collections';
import { alignItems } from './align';
import { hang, renderAfterColon, renderInFlow, renderYaml, type Style } from './render';
import type { SourceText } from './source-text';

/** Where a value stands. */
type Slot =
  /** After a colon or a dash, which ends at `start` and whose entry starts in `column`. */
  | { in: 'block'; start: number; column: number; after: ':' | '-' }
  /** Inside brackets or braces. */
  | { in: 'flow' };

/** One entry of a map or a list, as it is written. */
interface Entry {
  start: number;
  end: number;
}

/** The entries as they are to be: an old one that stays in its place, one that moves here, or new text. */
type Planned = { stays: number } | { moves: number } | { text: string };

const startOf = (node: unknown): number => (isNode(node) && node.range?.[0]) || 0;

/** As the library names a key in the content. */
const nameOf = ({ key }: Pair): string => (isScalar(key) && key.value === null ? '' : String(key));

/** Turns the differences between two contents into the smallest changes of the text that held the first. */
export class YamlEditor {
  private readonly isJson: boolean;

  constructor(
    private readonly source: SourceText,
    private readonly style: Pick<Style, 'noBlocks'>,
  ) {
    this.isJson = /^\s*\{\s*"/.test(source.plain);
  }

  editMap(map: YAMLMap, before: Record<string, unknown>, after: Record<string, unknown>): void {
    const names = map.items.map(nameOf);
    const wanted = Object.keys(after);
    const isGone = (name: string): boolean => Object.hasOwn(before, name) && !Object.hasOwn(after, name);
    const added = wanted.filter((name) => !names.includes(name));
    const plan: (Planned & { name: string })[] = [];
    for (const [index, pair] of map.items.entries()) {
      const name = names[index] ?? '';
      const renamed =
        isGone(name) && added.find((each) => isDeepStrictEqual(getOwn(after, each), getOwn(before, name)));
      const isRenamed = renamed && wanted.indexOf(renamed) === Object.keys(before).indexOf(name);
      if (isRenamed) {
        added.splice(added.indexOf(renamed), 1);
        this.source.replace(startOf(pair.key), this.source.endOf(pair.key), this.flowText(renamed));
      } else if (isGone(name)) continue;
      else this.editValue(pair.value, this.slotOf(map, pair), getOwn(before, name), getOwn(after, name));
      plan.push({ stays: index, name: isRenamed ? renamed : name });
    }
    for (const name of added) {
      const earlier = wanted
        .slice(0, wanted.indexOf(name))
        .findLast((each) => plan.some((entry) => entry.name === each));
      const value = getOwn(after, name);
      const text = map.flow
        ? `${this.flowText(name)}: ${this.flowText(value)}`
        : renderYaml(new Map([[name, value]]), this.style);
      plan.splice(plan.findIndex((entry) => entry.name === earlier) + 1, 0, { text, name });
    }
    const entries = map.items.map((pair) => ({ start: startOf(pair.key), end: this.source.endOf(pair) }));
    this.rearrange(map, entries, plan);
  }

  private slotOf(map: YAMLMap, { key }: Pair): Slot {
    if (map.flow) return { in: 'flow' };
    return { in: 'block', start: this.source.afterColon(key), column: this.source.columnOf(startOf(key)), after: ':' };
  }

  private editList(list: YAMLSeq, before: readonly unknown[], after: readonly unknown[]): void {
    const entries = this.entriesOf(list);
    const plan = alignItems(before, after).map(({ from, isMoved }, index): Planned => {
      const entry = entries[from ?? -1];
      const item = after[index];
      if (from === undefined || !entry)
        return { text: list.flow ? this.flowText(item) : renderYaml([item], this.style) };
      if (isMoved) return { moves: from };
      const column = this.source.columnOf(entry.start);
      const slot: Slot = list.flow ? { in: 'flow' } : { in: 'block', start: entry.start + 1, column, after: '-' };
      this.editValue(list.items[from], slot, before[from], item);
      return { stays: from };
    });
    this.rearrange(list, entries, plan);
  }

  /** In a block, an item starts at its dash. */
  private entriesOf(list: YAMLSeq): Entry[] {
    const dash = /^[ \t]*-(?=\s|$)/gm;
    let previousEnd = 0;
    return list.items.map((item, index) => {
      dash.lastIndex = previousEnd;
      const found = index === 0 || list.flow ? undefined : dash.exec(this.source.plain);
      const inBlock = found ? found.index + found[0].length - 1 : startOf(list);
      const start = list.flow ? startOf(item) : inBlock;
      previousEnd = Math.max(start + 1, this.source.endOf(item));
      return { start, end: previousEnd };
    });
  }

  private editValue(node: unknown, slot: Slot, before: unknown, after: unknown): void {
    if (isDeepStrictEqual(before, after)) return;
    const isFilled = (value: object): boolean => Object.keys(value).length > 0;
    if (isMap(node) && isRecord(before) && isRecord(after) && isFilled(before) && isFilled(after))
      this.editMap(node, before, after);
    else if (isSeq(node) && Array.isArray(before) && Array.isArray(after) && isFilled(before) && isFilled(after))
      this.editList(node, before, after);
    else this.replaceValue(node, slot, after);
  }

  private flowText(value: unknown, quoting?: Scalar.Type): string {
    return this.isJson ? JSON.stringify(value) : renderInFlow(value, { quoting });
  }

  private replaceValue(node: unknown, slot: Slot, value: unknown): void {
    const { source } = this;
    const type = isScalar(node) && typeof value === 'string' ? node.type : undefined;
    const isQuoted = type === Scalar.QUOTE_DOUBLE || type === Scalar.QUOTE_SINGLE;
    const quotes = isQuoted ? type : undefined;
    if (slot.in === 'flow') {
      source.replace(startOf(node), source.endOf(node), this.flowText(value, quotes));
      return;
    }

    const end = Math.max(slot.start, source.endOf(node));
    const wasBlock = isScalar(node) && node.type?.startsWith('BLOCK') === true;
    const staysBlock = wasBlock && type !== undefined && value !== '' && !this.style.noBlocks;
    const style: Style = { ...this.style, quoting: staysBlock ? Scalar.BLOCK_LITERAL : quotes };
    const rendered = slot.after === ':' ? renderAfterColon(value, style) : renderYaml([value], style).slice(1);
    const [head = '', ...lines] = rendered.split('\n');
    const isInline = !wasBlock && (isScalar(node) || isAlias(node) || ((isMap(node) || isSeq(node)) && node.flow));
    if (isInline && lines.length === 0 && startOf(node) < end) {
      source.replace(startOf(node), end, head.slice(1));
      return;
    }

    // A comment on the entry's own line stays on that line, whatever comes below it.
    const firstLine = source.plain.slice(isInline ? end : slot.start, source.endOfLine(isInline ? end : slot.start));
    const comment = /\s+#.*$/.exec(firstLine)?.[0] ?? '';
    const depth = staysBlock ? /\n( +)\S/.exec(source.plain.slice(startOf(node), end))?.[1]?.length : undefined;
    const keepsDepth = depth !== undefined && /^ \|[-+]?$/.test(head);
    const below = lines.map((line) => `\n${keepsDepth ? line.slice(2) : line}`).join('');
    source.replace(slot.start, source.endOfLine(end), head + comment + hang(below, keepsDepth ? depth : slot.column));
  }

  private rearrange(collection: YAMLMap | YAMLSeq, entries: readonly Entry[], plan: readonly Planned[]): void {
    if (plan.length === entries.length && plan.every((each) => 'stays' in each)) return;
    const isOnOwnLines = entries.every(({ start }) => this.source.startsLine(start));
    const endsLines = entries.every(({ end }) =>
      /^\s*,?\s*(#.*)?$/.test(this.source.plain.slice(end, this.source.endOfLine(end))),
    );
    if (!collection.flow || (isOnOwnLines && endsLines)) this.rearrangeLines(entries, plan, collection.flow === true);
    else this.rearrangeInline(entries, plan);
  }

  /** Entries that each have their own lines. One that goes or moves takes the comments above and behind it along. */
  private rearrangeLines(entries: readonly Entry[], plan: readonly Planned[], hasCommas: boolean): void {
    const { source } = this;
    const spans = entries.map(({ start, end }, index) => ({
      start: source.startsLine(start) ? source.startWithComments(start, entries[index - 1]?.end ?? 0) : start,
      end: source.endOfLine(end),
    }));
    const [first] = entries;
    const [firstSpan] = spans;
    if (!first || !firstSpan) return;
    const indent = ' '.repeat(source.columnOf(first.start));
    const commaLength = ({ end }: Entry): number =>
      /^\s*,/.exec(source.plain.slice(end, source.endOfLine(end)))?.[0].length ?? 0;
    const endsInComma = commaLength(entries.at(-1) ?? first) > 0;
    const commaAt = (place: number): string => (hasCommas && (place < plan.length - 1 || endsInComma) ? ',' : '');

    const textOf = (planned: Planned, place: number): string => {
      if ('text' in planned) return indent + hang(planned.text, indent.length) + commaAt(place);
      const index = 'moves' in planned ? planned.moves : planned.stays;
      const entry = entries[index] ?? first;
      const span = spans[index] ?? firstSpan;
      const lead = source.startsLine(entry.start) ? '' : indent;
      const behind = source.plain.slice(entry.end + commaLength(entry), span.end);
      return lead + source.plain.slice(span.start, entry.end) + commaAt(place) + behind;
    };

    // The first entry of a list's item shares the line of the dash, and whichever comes first must take its place.
    const sharesLine = !source.startsLine(first.start);
    const firstStaying = plan.findIndex((each) => 'stays' in each);
    const leading = plan
      .slice(0, firstStaying < 0 ? undefined : firstStaying)
      .map(textOf)
      .join('\n');
    const staying = plan.flatMap((each) => ('stays' in each ? each.stays : []));
    const anchor = spans[staying[0] ?? -1];
    if (!anchor) source.replace(firstSpan.start, spans.at(-1)?.end ?? 0, sharesLine ? leading.trimStart() : leading);
    else if (sharesLine && (leading || anchor !== firstSpan)) {
      const end = anchor.start + (/^ */.exec(source.plain.slice(anchor.start))?.[0].length ?? 0);
      source.replace(first.start, end, leading && `${leading.trimStart()}\n${indent}`);
    } else if (leading) source.insert(anchor.start, `${leading}\n`);
    if (!anchor) return;

    for (const [index, span] of spans.entries()) {
      const isBeforeAnchor = span.start < anchor.start;
      if (staying.includes(index) || (sharesLine && isBeforeAnchor)) continue;
      if (isBeforeAnchor) source.replace(span.start, source.plain.indexOf('\n', span.end) + 1, '');
      else source.replace(source.endOfLineBefore(span.start), span.end, '');
    }
    let previous = anchor;
    for (const [place, planned] of plan.entries()) {
      if (place < firstStaying) continue;
      if (!('stays' in planned)) {
        source.insert(previous.end, `\n${textOf(planned, place)}`);
        continue;
      }
      previous = spans[planned.stays] ?? previous;
      const entry = entries[planned.stays] ?? first;
      const hasComma = commaLength(entry) > 0;
      const needsComma = commaAt(place) !== '';
      if (hasCommas && hasComma !== needsComma)
        source.replace(entry.end, entry.end + commaLength(entry), commaAt(place));
    }
  }

  /** Entries between brackets, several to a line. */
  private rearrangeInline(entries: readonly Entry[], plan: readonly Planned[]): void {
    const { source } = this;
    const [first, second] = entries;
    const between = first && second ? source.plain.slice(first.end, second.start) : '';
    const separator = /^, ?$/.test(between) ? between : ', ';
    const textOf = (planned: Planned): string => {
      if ('text' in planned) return planned.text;
      const entry = entries['moves' in planned ? planned.moves : planned.stays];
      return source.plain.slice(entry?.start, entry?.end);
    };
    let last = -1;
    let waiting: string[] = [];
    for (const planned of [...plan, { stays: entries.length }]) {
      if (!('stays' in planned)) {
        waiting.push(textOf(planned));
        continue;
      }
      const previous = entries[last];
      const next = entries[planned.stays];
      const lastGone = entries[planned.stays - 1];
      if (previous)
        source.replace(previous.end, lastGone?.end ?? previous.end, waiting.map((text) => separator + text).join(''));
      else if (next) source.replace(first?.start ?? 0, next.start, waiting.map((text) => text + separator).join(''));
      else source.replace(first?.start ?? 0, lastGone?.end ?? 0, waiting.join(separator));
      last = planned.stays;
      waiting = [];
    }
  }
}
