import type { Handlers } from '#shared/contract/method';
import type { GeneratedProxy, proxyMethods, ProxySubject } from '#shared/contract/proxy';
import { LatherError } from '#shared/errors';
import type { ProxySource } from '../codegen/generate';
import { previewedDefinition } from './definition-preview';
import type { WorkerContext } from './worker/context';

const longestPreview = 200_000;

async function sourceOf(subject: ProxySubject, context: WorkerContext): Promise<ProxySource> {
  if ('token' in subject) {
    const { levels } = await context.resolve({});
    const { draft, token } = subject;
    return {
      definition: previewedDefinition(token),
      levels: [...levels, { layer: 'service', name: draft.name, scope: draft }],
      ports: draft.ports,
    };
  }
  const { definition, levels, service } = await context.resolve(subject);
  if (definition && service)
    return { definition, levels, ports: service.ports, router: service.router, name: service.name };
  const message = `The service ${subject.service} is not in this workspace.`;
  throw new LatherError('not-found', message, 'It may have been deleted outside Lather.');
}

/** The last client generated for each definition, so that viewing another of its files does not generate it again. */
const latest = new WeakMap<ProxySource['definition'], { key: string; proxy: GeneratedProxy }>();

async function generate({ definition, ...choices }: ProxySource, packageName?: string): Promise<GeneratedProxy> {
  const { generateProxy } = await import('../codegen/generate');
  const { packageFiles } = await import('../codegen/package-files');
  const key = JSON.stringify(choices);
  const known = latest.get(definition);
  const proxy = known?.key === key ? known.proxy : generateProxy({ definition, ...choices });
  latest.set(definition, { key, proxy });
  return packageName === undefined ? proxy : { ...proxy, files: [...proxy.files, ...packageFiles(packageName)] };
}

export const proxyHandlers: Handlers<typeof proxyMethods, WorkerContext> = {
  'proxy.preview': async ({ subject, packageName, path: wanted }, context) => {
    const source = await sourceOf(subject, context);
    const { files, ...summary } = await generate(source, packageName);
    const shown = files.find(({ path }) => path === wanted) ?? files.find(({ path }) => path.endsWith('-client.ts'));
    const { path = '', text = '' } = shown ?? files[0] ?? {};
    return {
      ...summary,
      files: files.map((file) => ({ path: file.path, size: Buffer.byteLength(file.text) })),
      mappings: source.levels?.flatMap(({ scope }) => scope.mappings ?? []).length ?? 0,
      shown: { path, text: text.slice(0, longestPreview), cut: text.length > longestPreview },
    };
  },

  'proxy.write': async ({ subject, packageName, folder, overwrite }, context) => {
    const { files } = await generate(await sourceOf(subject, context), packageName);
    return (await import('../codegen/write-proxy')).writeProxy(folder, files, overwrite);
  },
};
