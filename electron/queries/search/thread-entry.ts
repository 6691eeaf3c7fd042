let entry: URL | undefined;

/** Says where the built `thread.ts` is. If a host never calls this, long searches run on its own thread. */
export function setSearchThreadEntry(url: URL): void {
  entry = url;
}

export function searchThreadEntry(): URL | undefined {
  return entry;
}
