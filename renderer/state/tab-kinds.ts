// A tab's id is stored in the session as text. This is the one place that writes and reads that text.

const tools = ['bridge', 'doctor', 'environments', 'history', 'mocks', 'problems', 'runner'] as const;
export type Tool = (typeof tools)[number];

/** What a tab shows. A request that is in no file yet counts as a file. */
export type TabView = { kind: 'file'; id: string } | { kind: 'compare'; left: string; right: string } | { kind: Tool };

export const toolTab = (tool: Tool): string => `${tool}:`;

/** For two exchanges, by their ids in the history. */
export const compareTab = (left: string, right: string): string => `compare:${left}:${right}`;

export function viewOf(id: string): TabView {
  const [word, left = '', right = ''] = id.split(':');
  if (word === 'compare') return { kind: 'compare', left, right };
  const tool = tools.find((each) => id === toolTab(each));
  return tool ? { kind: tool } : { kind: 'file', id };
}
