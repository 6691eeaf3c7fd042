import { useCallback, useEffect, useRef, useState } from 'react';
import type { Input, MethodName, Output } from '#shared/contract/index';
import { toErrorData, type ErrorData } from '#shared/errors';
import { call } from './connection';

export interface Loaded<Name extends MethodName> {
  /** The last answer. It stays while the next is on its way, so that nothing flickers. */
  value?: Output<Name>;
  /** The input that it answers. */
  answers?: Input<Name>;
  error?: ErrorData;
  /** The answer is not yet that of the present input. */
  stale: boolean;
}

interface Options {
  /** Asks again when this changes. */
  stamp?: unknown;
  /** Milliseconds of quiet to wait for before asking again. */
  delay?: number;
}

/** Makes a call, and makes it again whenever its input changes. With no input, no call is made. */
export function useCall<Name extends MethodName>(
  name: Name,
  input: Input<Name> | undefined,
  { stamp, delay = 0 }: Options = {},
): Loaded<Name> {
  const key = input && JSON.stringify([name, input, stamp]);
  const [state, setState] = useState<Omit<Loaded<Name>, 'stale'> & { key?: string }>({});
  const asked = useRef(false);
  useEffect(() => {
    if (!input) return undefined;
    let isCurrent = true;
    const ask = (): void => {
      asked.current = true;
      call(name, input).then(
        (value) => {
          if (isCurrent) setState({ key, value, answers: input });
        },
        (failure: unknown) => {
          if (isCurrent) setState({ key, error: toErrorData(failure) });
        },
      );
    };
    const timer = setTimeout(ask, asked.current ? delay : 0);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
    // oxlint-disable-next-line react-hooks/exhaustive-deps -- the key stands for the name and the input
  }, [key]);
  return input ? { ...state, stale: state.key !== key } : { stale: false };
}

const pageRows = 100;

/** The stretch of a long list to ask for: the rows in view, and a page to either side. */
export function useRange(): [{ offset: number; count: number }, (first: number) => void] {
  const [page, setPage] = useState(0);
  return [
    { offset: Math.max(0, page - 1) * pageRows, count: pageRows * 3 },
    useCallback((first: number) => setPage(Math.floor(first / pageRows)), []),
  ];
}
