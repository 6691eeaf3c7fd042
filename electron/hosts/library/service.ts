import * as z from 'zod';
import { lazy, remember } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { formatPath } from '#shared/values';
import { mappingSchema } from '#shared/workspace/mapping';
import { settingsSchema } from '#shared/workspace/scope';
import { routerSchema } from '#shared/workspace/service';
import { loadEmbedded } from '../../codegen/embedded-documents';
import { limitsOf, registryOf, type Level } from '../../settings/levels';
import { routerDefinition } from '../../soap/mapping/router-definition';
import { uniqueNames } from '../../soap/wsdl/components';
import { allOperations } from '../../soap/wsdl/find-operation';
import type { Binding, Definition, Operation } from '../../soap/wsdl/model';
import type { ServiceDescription } from './api';

export interface Service {
  definition: Definition;
  level: Level;
  bindings: ReadonlyMap<string, Binding>;
  /** The local names of the headers that any operation takes. */
  inputHeaders: () => ReadonlySet<string>;
}

const descriptionSchema = z.object({
  documents: z.array(z.object({ name: z.string(), text: z.string() })).default([]),
  router: routerSchema.optional(),
  mappings: z.array(mappingSchema).optional(),
  settings: settingsSchema.optional(),
});

/** Validates an argument at run time, because callers may be plain JavaScript. */
export function checked<Value>(schema: z.ZodType<Value>, given: unknown, what: string): Value {
  const { data, error } = schema.safeParse(given);
  if (!error) return data;
  const [issue] = error.issues;
  const path = formatPath(issue?.path.filter((step) => typeof step !== 'symbol') ?? []);
  throw new LatherError('usage', `${what} are wrong${path && ` at ${path}`}: ${issue?.message}.`, 'See docs/proxy.md.');
}

const loaded = new WeakMap<ServiceDescription, Promise<Service>>();

/** A service is loaded at its first call, and is shared by all of its clients. */
export function loadService(description: ServiceDescription): Promise<Service> {
  return remember(loaded, description, async () => {
    const { documents, router, mappings, settings } = checked(descriptionSchema, description, "The service's details");
    const level: Level = { layer: 'service', name: 'service', scope: { mappings, settings } };
    const definition = router
      ? routerDefinition(router, registryOf([level], undefined, undefined))
      : await loadEmbedded(documents, limitsOf([level]));
    const unique = uniqueNames();
    const headersOf = (operation: Operation): string[] =>
      operation.messages().input.headers.map(({ element }) => element.name.local);
    return {
      definition,
      level,
      bindings: new Map(definition.bindings.map((binding) => [unique(binding.name), binding])),
      inputHeaders: lazy(() => new Set(allOperations(definition).flatMap(headersOf))),
    };
  });
}
