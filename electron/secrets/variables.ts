/** `contains` lists the secrets inside a value that is not itself a secret. */
export type Variables = ReadonlyMap<string, { value?: string; secret?: boolean; contains?: readonly string[] }>;

export function secretsIn(variables: Variables | undefined): string[] {
  return [...(variables?.values() ?? [])].flatMap(({ secret, value, contains = [] }) =>
    secret && value ? [value] : contains,
  );
}

/** A value that is captured or set under a secret's name is a secret from that moment. */
export function secretsAmong(values: Iterable<readonly [string, string]>, variables: Variables | undefined): string[] {
  return [...values].flatMap(([name, value]) => (variables?.get(name)?.secret ? value : []));
}

/** The values of all LATHER_SECRET_ variables, whichever workspace they are meant for. */
export function secretsOfProcess(): string[] {
  return Object.entries(process.env).flatMap(([name, value]) =>
    name.startsWith('LATHER_SECRET_') && value ? value : [],
  );
}
