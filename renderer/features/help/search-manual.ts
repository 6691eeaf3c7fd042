import { matcher } from '../../ui/lists';

export interface Page {
  file: string;
  title: string;
  text: string;
}

export interface Section {
  page: Page;
  heading: string;
  /** Its text on one line, without the marks of Markdown. */
  text: string;
}

const plain = (markdown: string): string =>
  markdown
    .replace(/!?\[([^\]]*)\]\([^)]*\)/g, '$1')
    .replace(/\*\*|`+|\| *-{3,}/g, '')
    .replace(/[\s|]+/g, ' ')
    .trim();

export function sectionsOf(page: Page): Section[] {
  const sections: Section[] = [];
  let isInCode = false;
  for (const line of page.text.split('\n')) {
    if (line.startsWith('```')) isInCode = !isInCode;
    const heading = isInCode ? undefined : /^#{1,3} (.*)/.exec(line)?.[1];
    const last = sections.at(-1);
    if (heading !== undefined) sections.push({ page, heading: plain(heading), text: '' });
    else if (last) last.text += `${line}\n`;
  }
  return sections.map((section) => ({ ...section, text: plain(section.text) }));
}

/** The sections that have every word. Those with the words in their heading come first, and then those with the exact phrase. */
export function findSections(sections: readonly Section[], typed: string): Section[] {
  const matches = matcher(typed);
  const rankOf = ({ heading, text }: Section): number => {
    if (matches(heading.toLowerCase())) return 0;
    return text.toLowerCase().includes(typed.trim().toLowerCase()) ? 1 : 2;
  };
  return sections
    .filter(({ heading, text }) => matches(`${heading} ${text}`.toLowerCase()))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

/** A few words around the first place that has the phrase, or else its first word. */
export function excerptOf({ text }: Section, typed: string): { before: string; found: string; after: string } {
  const phrase = typed.trim().toLowerCase();
  const lower = text.toLowerCase();
  const sought = [phrase, ...phrase.split(/\s+/)].find((each) => lower.includes(each)) ?? '';
  const start = lower.indexOf(sought);
  const end = start + sought.length;
  const before = start > 24 ? `…${text.slice(start - 24, start).replace(/^\S* /, '')}` : text.slice(0, start);
  return { before, found: text.slice(start, end), after: text.slice(end, end + 90) };
}
