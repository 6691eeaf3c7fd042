import { setOwn } from '#shared/collections';
import { child } from '../../soap/xml/element';
import { propertiesIn } from './config';
import { Translator } from './expansions';
import type { Reading } from './reading';
import { Holder, Properties, type Property, type Site } from './site';
import { constantOf } from './template';

/** The project's own properties keep their names. Those from outside it are empty unless the command line gives them. */
export function projectSite(reading: Reading): Site {
  const { root, choices = {} } = reading;
  const scopes: Record<string, Holder> = {};
  const site: Site = { reading, place: '', all: new Properties(root), scopes };
  const { properties = [], globals = [], system = [] } = choices;
  const own = [...propertiesIn(child(root, 'properties')), ...properties];
  // Each sees all four, since their values may name each other.
  for (const [scope, pairs] of Object.entries({ Project: own, Global: globals, System: system, Env: [] }))
    scopes[scope.toLowerCase()] = new Holder(site, `#${scope}#`, scope === 'Project' ? '' : scope).declare(pairs);
  for (const holder of Object.values(scopes)) holder.site.scopes = scopes;
  return site;
}

/** A property that a secret is made of is one too. */
export function spreadSecrecy({ all }: Site): void {
  const pending = new Set<Property>(all.list.filter(({ secret }) => secret));
  for (const { text, holder } of pending)
    for (const piece of new Translator(holder.site).template(text))
      if (typeof piece !== 'string' && piece.property) pending.add(Object.assign(piece.property, { secret: true }));
}

/** Gives every property its variable. It comes last, since any use as a password makes a property a secret. */
export function writeVariables({ reading, all }: Site): void {
  const { variables, secrets } = reading.imported;
  for (const { variable, text, holder, secret } of all.list) {
    const translator = new Translator(holder.site);
    const template = translator.template(text);
    const literal = template.every((piece) => typeof piece === 'string') ? constantOf(template) : undefined;
    if (secret && literal) secrets.set(variable, literal);
    else {
      // SoapUI escapes nothing, and neither does Lather inside a value that is written as markup.
      const value = secret ? translator.secret(text, `${variable}.part`) : translator.markup(text);
      if (holder.file) setOwn((holder.file.variables ??= {}), variable, value);
      else variables.set(variable, value);
    }
    if (!secret) for (const why of translator.problems) reading.skip(`The property ${variable}`, why);
  }
}
