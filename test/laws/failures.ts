import { wsdlOf, type Service } from './generate/contracts';
import { written, type Tag } from './generate/tags';
import type { Breach } from './laws';

export interface Failure extends Breach {
  seed: number;
  service: Service;
  message: Tag;
}

export function describeFailure({ seed, law, kind, detail, service, message }: Failure): string {
  const hasComponents = (schema: Tag) => schema.children.some((each) => (each as Tag).name !== 'xs:import');
  return [
    `Seed ${seed} breaks the law "${law}": ${kind}`,
    ...service.schemas
      .filter(hasComponents)
      .map((schema) => `Schema: ${written(schema).replace(/<xs:import[^>]*>/g, '')}`),
    `Message: ${written(message)}`,
    detail,
  ].join('\n');
}

/** The shortest failure of each kind, with the number of failures that it stands for. */
export function oneOfEachKind(failures: Failure[]): { failure: Failure; count: number }[] {
  const kinds = new Map<string, { failure: Failure; count: number }>();
  const size = ({ service }: Failure) => wsdlOf(service).length;
  for (const failure of failures) {
    const known = kinds.get(failure.law + failure.kind) ?? { failure, count: 0 };
    kinds.set(failure.law + failure.kind, {
      failure: size(failure) < size(known.failure) ? failure : known.failure,
      count: known.count + 1,
    });
  }
  return [...kinds.values()];
}
