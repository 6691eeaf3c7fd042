import { useEffect, useState } from 'react';
import { remember } from '#shared/collections';
import type { Found, Query } from '#shared/contract/find';
import { toErrorData, type ErrorData } from '#shared/errors';
import { Queue } from '#shared/queue';
import { call } from '../../state/connection';
import { useDocuments } from '../../state/documents';
import { unsavedContents } from '../../state/find';
import { useWorkspace } from '../../state/workspace';

/** The list of entries is replaced whenever a file changes, so each list gets a version of its own. */
const versions = new WeakMap<object, string>();

/** Searches take turns, so that one which typing has outdated is dropped before it starts. */
const searches = new Queue();

const typingMilliseconds = 30;
const readingMilliseconds = 60;

interface Answer {
  query?: Query;
  found?: Found;
  error?: ErrorData;
}

/** Searches again whenever the query, a file or an unsaved edit changes. An empty query gets the index ready. */
export function useFound(query: Query): Answer {
  const entries = useWorkspace((state) => state.entries);
  const documents = useDocuments((state) => state.documents);
  const [answer, setAnswer] = useState<Answer>({});
  useEffect(() => {
    const version = remember(versions, entries, () => crypto.randomUUID());
    let isCurrent = true;
    let timer = setTimeout(ask, typingMilliseconds);
    async function search(): Promise<void> {
      if (!isCurrent) return;
      const found = await call('find.search', { query, version, unsaved: unsavedContents(documents) });
      if (!isCurrent) return;
      setAnswer({ query, found });
      if (found.isPartial) timer = setTimeout(ask, readingMilliseconds);
    }
    function ask(): void {
      searches.run(search).catch((failure: unknown) => {
        if (isCurrent) setAnswer({ query, error: toErrorData(failure) });
      });
    }
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [query, entries, documents]);
  return answer;
}
