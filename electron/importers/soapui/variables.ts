import { setOwn } from '#shared/collections';
import { child } from '../../soap/xml/element';
import { propertiesIn } from './config';
import { Translator } from './expansions';
import type { Reading } from './reading';
import { PropertyHolder, Properties, type Property, type Site } from './site';
import { constantOf } from './template';

/** The project's own properties keep their names. Those from outside it are empty unless the command line gives them. */
export function projectSite(reading: Reading): Site {
  const { root, choices = {} } = reading;
  const scopes: Record<string, PropertyHolder> = {};
  const site: Site = { reading, place: '', all: new Properties(root), scopes };
  const { properties = [], globals = [], system = [] } = choices;
  const own = [...propertiesIn(child(root, 'properties')), ...properties];
  // Each of the four scopes can see all the others, since their values may refer to each other.
  for (const [scope, pairs] of Object.entries({ Project: own, Global: globals, System: system, Env: [] }))
    scopes[scope.toLowerCase()] = new PropertyHolder(site, `#${scope}#`, scope === 'Project' ? '' : scope).declare(
      pairs,
    );
  for (const holder of Object.values(scopes)) holder.site.scopes = scopes;
  return site;
}

/** Makes a secret of every property that a secret refers to. */
export function propagateSecrets({ all }: Site): void {
  const pending = new Set<Property>(all.list.filter(({ secret }) => secret));
  for (const { text, holder } of pending)
    for (const piece of new Translator(holder.site).template(text)) {
      if (typeof piece === 'string' || !piece.property) continue;
      piece.property.secret = true;
      pending.add(piece.property);
    }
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
      if (holder.file) {
        holder.file.variables ??= {};
        setOwn(holder.file.variables, variable, value);
      } else variables.set(variable, value);
    }
    if (!secret) for (const why of translator.problems) reading.skip(`The property ${variable}`, why);
  }
}
