import type { Contract, methodsByThread } from '#shared/contract/index';
import type { Handlers } from '#shared/contract/method';
import type { TransferHandlers } from '../imports';
import type { WorkerContext } from './context';

type AllHandlers = Handlers<Omit<Contract, keyof typeof methodsByThread.main>, WorkerContext> &
  TransferHandlers<WorkerContext>;
type AreaOf<Name> = Name extends `${infer Area}.${string}` ? Area : never;
type Area = AreaOf<keyof AllHandlers>;
type HandlersOf<Own extends Area> = Pick<AllHandlers, Extract<keyof AllHandlers, `${Own}.${string}`>>;

const definitions = async () => (await import('../definitions')).definitionHandlers;
const editing = async () => (await import('../editing')).editingHandlers;
const transfer = async () => (await import('../transfer')).transferHandlers;
const runs = async () => (await import('../runs')).runHandlers;

/** An area is the first word of a method's name. Each worker loads only the areas that it serves, so it starts sooner. */
const areas = {
  bridge: async () => (await import('../bridge')).bridgeHandlers,
  cookies: async () => (await import('../cookies')).cookieHandlers,
  data: runs,
  definition: definitions,
  doctor: async () => (await import('../doctor')).doctorHandlers,
  exchange: async () => (await import('../exchanges')).exchangeHandlers,
  export: transfer,
  find: async () => (await import('../find')).findHandlers,
  form: editing,
  groovy: async () => (await import('../groovy')).groovyHandlers,
  headers: editing,
  history: async () => (await import('../history')).historyHandlers,
  import: transfer,
  inspector: async () => (await import('../inspector')).inspectorHandlers,
  mappings: async () => (await import('../mappings')).mappingHandlers,
  mocks: async () => {
    const { mockHandlers, mockEditingHandlers } = await import('../mocks');
    return { ...mockHandlers, ...mockEditingHandlers };
  },
  problems: async () => (await import('../problems')).problemHandlers,
  proxy: async () => (await import('../proxy')).proxyHandlers,
  request: editing,
  run: runs,
  samples: async () => (await import('../samples')).sampleHandlers,
  service: definitions,
  xml: editing,
} satisfies { [Own in Area]: () => Promise<HandlersOf<Own>> };

export async function handlersFor(name: string): Promise<Partial<AllHandlers>> {
  const load = Object.entries(areas).find(([area]) => name.startsWith(`${area}.`))?.[1];
  return (await load?.()) ?? {};
}
