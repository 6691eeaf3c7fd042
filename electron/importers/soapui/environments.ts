import { remember } from '#shared/collections';
import { parseUrl } from '#shared/http';
import { child, childrenNamed } from '../../soap/xml/element';
import type { Imported } from '../imported';
import { attributeAt, nameOf, propertiesIn, textAt } from './config';
import { Translator } from './expansions';
import { endpointsOf, endpointText, type Interfaces } from './interfaces';
import { within, type Site } from './site';

type Environment = Imported['environments'][number];

const named = (name: string): Environment => ({ name, variables: new Map(), secrets: new Map() });

/** ReadyAPI's environments, and one for each server among the interfaces' endpoints. */
export function readEnvironments(site: Site, interfaces: Interfaces): void {
  const { reading, scopes } = site;
  const { root, imported, choices } = reading;
  for (const element of childrenNamed(root, 'environment')) {
    const environment = named(nameOf(element));
    const translator = new Translator(within(site, `The environment ${environment.name}`));
    for (const [name, text] of propertiesIn(element)) {
      const property = scopes.project?.get(name);
      if (!property || choices?.properties?.some(([given]) => given.toLowerCase() === name.toLowerCase())) continue;
      if (property.writtenOut)
        translator.warnings.add(
          `Its value of ${name} has no effect: the project's is written out wherever it is used.`,
        );
      if (property.secret && text) environment.secrets.set(property.variable, translator.constant(text));
      else environment.variables.set(property.variable, translator.markup(text));
    }
    for (const service of childrenNamed(element, 'service')) {
      const id = textAt(service, 'interfaceId');
      const owner =
        [...interfaces.values()].find((each) => id && attributeAt(each.element, 'id') === id) ??
        interfaces.get(nameOf(service));
      const endpoint = child(service, 'endpoint');
      if (!owner || !endpoint?.text.trim()) continue;
      if (!choices?.endpoint) environment.variables.set(owner.variable, endpointText(endpoint.text, translator));
      if (['username', 'password', 'outgoingWss', 'proxyHost'].some((key) => attributeAt(endpoint, key)))
        translator.warnings.add(`The credentials and the proxy of its endpoint for ${nameOf(service)} are left out.`);
    }
    translator.report();
    imported.environments.push(environment);
  }

  const servers = new Map<string, Environment>();
  const defaults = childrenNamed(child(root, 'endpointStrategy'), 'endpoint');
  for (const { element, variable } of interfaces.values()) {
    for (const endpoint of endpointsOf(element)) {
      const url = endpoint.includes('${') ? undefined : parseUrl(endpoint);
      if (!url?.host) continue;
      const own = defaults.find(({ text }) => text.trim() === endpoint);
      const label = attributeAt(own, 'label') || url.host;
      const name = servers.get(label)?.variables.has(variable) ? `${url.protocol}//${url.host}${url.pathname}` : label;
      remember(servers, name, () => named(name)).variables.set(variable, endpointText(endpoint, new Translator(site)));
    }
  }
  imported.environments.push(...servers.values());
}
