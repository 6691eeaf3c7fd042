import { attribute, contentEnd, type XmlElement } from './element';
import { namespaces } from './names';

export interface FormattedXml {
  text: string;
  /** Where an offset of the original that starts or ends an element is in the formatted text. */
  offsetOf: (original: number) => number;
}

/**
 * Indents a document without changing a value: only white space between the children of an element that
 * holds no text is touched. Tags, comments, CDATA and references stay as written.
 */
export function formatXml(root: XmlElement): FormattedXml {
  const source = root.source.text;
  const pieces: string[] = [];
  // Where each copied piece starts in the original and in the formatted text.
  const originalStarts: number[] = [];
  const formattedStarts: number[] = [];
  let length = 0;

  const emit = (text: string): void => {
    pieces.push(text);
    length += text.length;
  };
  const copy = (start: number, end: number): void => {
    originalStarts.push(start);
    formattedStarts.push(length);
    emit(source.slice(start, end));
  };
  const between = (start: number, end: number): string[] =>
    start === end
      ? []
      : (source.slice(start, end).match(/<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)|<!\[CDATA\[.*?(?:\]\]>|$)|\S+/gs) ?? []);

  const write = (element: XmlElement, line: string): void => {
    const preserved = attribute(element, 'space', namespaces.xml) === 'preserve';
    if (element.children.length === 0 || preserved || /[^ \t\r\n]/.test(element.text)) {
      copy(element.start, element.end);
      return;
    }
    const inner = `${line}  `;
    const endTag = contentEnd(element);
    let position = element.contentStart;
    copy(element.start, position);
    for (const child of element.children) {
      for (const other of between(position, child.start)) emit(inner + other);
      emit(inner);
      write(child, inner);
      position = child.end;
    }
    for (const other of between(position, endTag)) emit(inner + other);
    emit(line);
    copy(endTag, element.end);
  };

  const prolog = source.slice(0, root.start).trim();
  if (prolog) emit(`${prolog}\n`);
  write(root, '\n');
  const epilog = source.slice(root.end).trim();
  if (epilog) emit(`\n${epilog}`);

  const offsetOf = (original: number): number => {
    let low = 0;
    let high = originalStarts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((originalStarts[middle] ?? 0) <= original) low = middle;
      else high = middle - 1;
    }
    return Math.max(0, (formattedStarts[low] ?? 0) + original - (originalStarts[low] ?? 0));
  };
  return { text: pieces.join(''), offsetOf };
}
