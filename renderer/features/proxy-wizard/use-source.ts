import { useEffect, useRef, useState } from 'react';
import { withScheme } from '#shared/addresses';
import type { DefinitionSource, DescriptorPreview, WsdlPreview } from '#shared/contract/definitions';
import { LatherError, toErrorData, type ErrorData } from '#shared/errors';
import type { Settings } from '#shared/workspace/scope';
import { call, startJob } from '../../state/connection';
import { confirmSecrets } from '../../actions/confirm-secrets';
import { saveChangedSettings } from '../../state/documents';

/** The location of a definition and the result of reading it. The wizard and the update dialog both start with this. */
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
  /** The credentials, proxy and TLS settings. Changes take effect at the next `load`. */
  settings: Settings;
  setSettings: (settings: Settings) => void;
  type: (text: string, pasting?: boolean) => void;
  /** Reads what is typed, or the address given. */
  load: (address?: string) => void;
  drop: (file: File) => Promise<void>;
  substitute: (address: string, replacement: string) => void;
  cancel: () => void;
}

const maxDropBytes = 64 * 1024 * 1024;
const typingDelay = 400;

export async function sourceOfFile(file: File): Promise<DefinitionSource> {
  const address = window.lather?.pathOf(file);
  if (address) return { address };
  if (file.size > maxDropBytes)
    throw new LatherError('limit', `${file.name} is larger than 64 MB.`, 'Give its path instead.');
  const content = await file.arrayBuffer().catch(() => {
    // The browser's own error is replaced, because it does not name the usual cause, which is a dropped folder.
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

/**
 * Whether to read an address while it is being typed. A half-typed address may name someone else's host, so it must be
 * local or look complete.
 */
const canReadWhileTyping = (text: string): boolean =>
  !/^https?:/i.test(text) || /^https?:\/\/((localhost|127\.0\.0\.1)(:\d+)?\/.|.*\/.*wsdl$)/i.test(text);

/** Whether the port that was asked for HTTPS speaks plain HTTP. No certificate setting can help with that. */
export function isPlainPort(error: ErrorData | undefined): boolean {
  return error?.code === 'tls' && error.message.endsWith('does not speak HTTPS.');
}

interface ReadRequest {
  source: DefinitionSource;
  substitutes?: Record<string, string>;
  /** Milliseconds to wait before reading, in case the user goes on typing. */
  delay?: number;
}

interface ReadOutcome extends Pick<WsdlSource, 'progress' | 'preview' | 'error'> {
  /** The request that this is the outcome of. */
  of?: ReadRequest;
}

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
  const [readRequest, setReadRequest] = useState<ReadRequest | undefined>(first && { source: first });
  const [outcome, setOutcome] = useState<ReadOutcome>({});

  const [settings, setSettings] = useState<Settings>({});
  const latestSettings = useRef(settings);

  useEffect(() => {
    if (!readRequest) return undefined;
    let isCurrent = true;
    const report = (result: ReadOutcome): void => {
      if (isCurrent) setOutcome({ ...result, of: readRequest });
    };
    const job = startJob((progress) => report({ progress }));
    const read = (): void => {
      report({ progress: 'Reading…' });
      saveChangedSettings()
        .then(confirmSecrets)
        .then(job.throwIfCancelled)
        .then(() =>
          call('definition.read', {
            source: readRequest.source,
            substitutes: readRequest.substitutes,
            service,
            settings: latestSettings.current,
            job: job.id,
          }),
        )
        .then(
          (preview) => report({ preview }),
          (error: unknown) => report({ error: toErrorData(error) }),
        );
    };
    const timer = setTimeout(read, readRequest.delay);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
      job.cancel();
      job.end();
    };
  }, [readRequest, service]);

  const current = readRequest && outcome.of === readRequest ? outcome : {};
  const address = readRequest && 'address' in readRequest.source ? readRequest.source.address : undefined;
  const load = (location = field.typed): void => {
    setField({ typed: location, pasting: false, dropped: undefined });
    if (location.trim()) setReadRequest({ source: { address: location.trim() } });
  };
  return {
    ...field,
    ...current,
    remembered: address?.includes('{{') || current.preview?.kind !== 'wsdl' ? address : current.preview.source,
    settings,
    setSettings: (changed) => {
      latestSettings.current = changed;
      setSettings(changed);
    },
    load,
    type: (typed, pasting = /^\s*</.test(typed)) => {
      setField({ typed, pasting, dropped: undefined });
      const text = typed.trim();
      if (!text) setReadRequest(undefined);
      else if (pasting) setReadRequest({ source: { text: typed }, delay: typingDelay });
      else if (canReadWhileTyping(withScheme(text))) setReadRequest({ source: { address: text }, delay: typingDelay });
      else setReadRequest(undefined);
    },
    drop: async (file) => {
      const source = await sourceOfFile(file);
      if ('address' in source) {
        load(source.address);
        return;
      }
      setField({ typed: '', pasting: false, dropped: file.name });
      setReadRequest({ source });
    },
    substitute: (missing, replacement) =>
      setReadRequest(
        readRequest && {
          source: readRequest.source,
          substitutes: { ...readRequest.substitutes, [missing]: replacement },
        },
      ),
    cancel: () => setReadRequest(undefined),
  };
}
