let entry: URL | undefined;

/** Says where the built `thread.ts` is. A host that does not say has long searches done on its own thread. */
export function setSearchThreadEntry(url: URL): void {
  entry = url;
}

export function searchThreadEntry(): URL | undefined {
  return entry;
}
