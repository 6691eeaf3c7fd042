import { useEffect, useRef, useState } from 'react';
import type { DefinitionSource, DescriptorPreview, WsdlPreview } from '#shared/contract/definitions';
import { LatherError, toErrorData, type ErrorData } from '#shared/errors';
import type { Settings } from '#shared/workspace/scope';
import { call, startJob } from '../../state/connection';
import { confirmSecrets } from '../../actions/confirm-secrets';
import { flushDocuments } from '../../state/documents';

/** The first step of the wizard, and of an update: where the definition is, and what came of reading it. */
export interface WsdlSource {
  /** What is in the address field, or in the text area when `pasting`. */
  typed: string;
  pasting: boolean;
  /** The name of a dropped file that has no path. */
  dropped?: string;
  progress?: string;
  preview?: WsdlPreview | DescriptorPreview;
  error?: ErrorData;
  /** The address to keep for later updates. */
  remembered?: string;
  /** Credentials, proxy and TLS, which count from the next `load`. */
  settings: Settings;
  setSettings: (settings: Settings) => void;
  type: (text: string, pasting?: boolean) => void;
  /** Reads what is typed, or the address given. */
  load: (address?: string) => void;
  drop: (file: File) => Promise<void>;
  substitute: (address: string, replacement: string) => void;
  cancel: () => void;
}

const largestDrop = 64 * 1024 * 1024;

export async function sourceOfFile(file: File): Promise<DefinitionSource> {
  const address = window.lather?.pathOf(file);
  if (address) return { address };
  if (file.size > largestDrop)
    throw new LatherError('limit', `${file.name} is larger than 64 MB.`, 'Give its path instead.');
  const content = await file.arrayBuffer().catch(() => {
    throw new LatherError(
      'not-found',
      `${file.name} cannot be read. A browser does not let a folder be dropped.`,
      'For a composite SoapUI project, use Import and choose its folder there.',
    );
  });
  const bytes = new Uint8Array(content);
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192) binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return { base64: btoa(binary) };
}

/** A half-typed address may be someone else's host, so one is read unasked only if it is local or looks whole. */
const looksWhole = (text: string): boolean =>
  !/^https?:/i.test(text) || /^https?:\/\/((localhost|127\.0\.0\.1)(:\d+)?\/.|.*\/.*wsdl$)/i.test(text);

export function useSource(
  initial: string | DefinitionSource | undefined,
  service?: string,
  droppedName?: string,
): WsdlSource {
  const first = typeof initial === 'string' ? { address: initial } : initial;
  const [field, setField] = useState({
    typed: first && 'address' in first ? first.address : '',
    pasting: false,
    dropped: first && 'base64' in first ? droppedName : undefined,
  });
  const [asked, setAsked] = useState<
    { source: DefinitionSource; substitutes?: Record<string, string>; delay?: number } | undefined
  >(first && { source: first });
  const [outcome, setOutcome] = useState<Pick<WsdlSource, 'progress' | 'preview' | 'error'> & { of?: typeof asked }>(
    {},
  );

  const [settings, setSettings] = useState<Settings>({});
  const latest = useRef(settings);

  useEffect(() => {
    if (!asked) return undefined;
    let wanted = true;
    const report = (result: typeof outcome): unknown => wanted && setOutcome({ ...result, of: asked });
    const job = startJob((progress) => report({ progress }));
    const read = (): void => {
      report({ progress: 'Reading…' });
      flushDocuments()
        .then(confirmSecrets)
        .then(job.throwIfCancelled)
        .then(() =>
          call('definition.read', {
            source: asked.source,
            substitutes: asked.substitutes,
            service,
            settings: latest.current,
            job: job.id,
          }),
        )
        .then(
          (preview) => report({ preview }),
          (error: unknown) => report({ error: toErrorData(error) }),
        );
    };
    const timer = setTimeout(read, asked.delay);
    return () => {
      wanted = false;
      clearTimeout(timer);
      job.cancel();
      job.end();
    };
  }, [asked, service]);

  const current = asked && outcome.of === asked ? outcome : {};
  const address = asked && 'address' in asked.source ? asked.source.address : undefined;
  const load = (wanted = field.typed): void => {
    setField({ typed: wanted, pasting: false, dropped: undefined });
    if (wanted.trim()) setAsked({ source: { address: wanted.trim() } });
  };
  return {
    ...field,
    ...current,
    remembered: address?.includes('{{') || current.preview?.kind !== 'wsdl' ? address : current.preview.source,
    settings,
    setSettings: (changed) => setSettings((latest.current = changed)),
    load,
    type: (typed, pasting = /^\s*</.test(typed)) => {
      setField({ typed, pasting, dropped: undefined });
      const text = typed.trim();
      setAsked(
        text && (pasting || looksWhole(text))
          ? { source: pasting ? { text: typed } : { address: text }, delay: 400 }
          : undefined,
      );
    },
    drop: async (file) => {
      const source = await sourceOfFile(file);
      if ('address' in source) return load(source.address);
      setField({ typed: '', pasting: false, dropped: file.name });
      return setAsked({ source });
    },
    substitute: (missing, replacement) =>
      setAsked(asked && { source: asked.source, substitutes: { ...asked.substitutes, [missing]: replacement } }),
    cancel: () => setAsked(undefined),
  };
}
