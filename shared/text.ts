/** What stands for a credential. ASCII, so that it fits every charset, and plain, so that it needs no escaping anywhere. */
export const mask = '******';

export function plural(count: number, noun: string, many = `${noun}s`): string {
  // toLocaleString is avoided, because its first use takes a tenth of the time that a command needs to start.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : many}`;
}

export function shorten(text: string, length = 60): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** Joins as a sentence would: "a, b or c", and "a, b or 12 more" past `most`. */
export function listOf(items: readonly string[], conjunction: 'and' | 'or' = 'or', most = 8): string {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 1024 * 1024 ? `${(bytes / 1024).toFixed(1)} KB` : `${(bytes / 1024 / 1024).toFixed(1)} MB`;
}

export function formatDuration(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}

/** A file's name as a system that ignores case compares it. */
export const foldCase = (name: string): string => name.normalize('NFC').toLowerCase();
