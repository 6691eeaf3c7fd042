import { remember } from '#shared/collections';
import type { RequestFile } from '#shared/workspace/files';
import type { SoapUiStep } from '#shared/workspace/soapui';
import { descendants, type XmlElement } from '../../soap/xml/element';
import { soundsSecret } from '../../secrets/names';
import { textAt } from './config';
import type { Translator } from './expansions';
import type { Pairs, Reading } from './reading';

/** A SoapUI property, and the variable that stands for it. */
export interface Property {
  name: string;
  variable: string;
  /** As the project has it, with its expansions. */
  text: string;
  holder: PropertyHolder;
  /** A transfer or a table gives it another value during a run. */
  changes: boolean;
  secret: boolean;
  /** The project uses it but gives it no value. */
  undeclared?: boolean;
  /** Its text stands where it is used, in place of its variable. */
  writtenOut?: boolean;
  /** Why it will not have the value that it would in SoapUI. */
  problem?: string;
}

/** The parts of a request that other steps can read and replace, as the project has them. */
export type Fields = Record<'request' | 'endpoint' | 'username' | 'password' | 'domain', string>;

export const isField = (name: string): name is keyof Fields =>
  ['request', 'endpoint', 'username', 'password', 'domain'].includes(name);

export interface TestStep {
  name: string;
  type: string;
  element: XmlElement;
  properties: PropertyHolder;
  /** It exists from the start, so that any other step can add a capture to it. */
  file: RequestFile;
  /** Lines of a script that must run just before it. */
  preparations: string[];
  /** More such lines, which can be written only when the step itself is converted. */
  laterPreparations?: ((translator: Translator) => string)[];
  /** Only for a SOAP request. */
  fields?: Fields;
  /** What scripts must know of it, beside its properties. */
  origin: Partial<SoapUiStep>;
  /** Why nothing can be read from it. */
  problem?: string;
}

/** Where in the project a text stands, which decides what its expansions mean. */
export interface Site {
  reading: Reading;
  /** For the report, such as "Orders / Create / Send". */
  place: string;
  all: Properties;
  /** By the scope's name in lower case. */
  scopes: Readonly<Partial<Record<string, PropertyHolder>>>;
  steps?: readonly TestStep[];
  current?: TestStep;
  searchesSteps?: boolean;
  /** Whether a script that is not run may have set any property here. */
  scripted?: boolean;
}

export const within = (site: Site, name: string): Site => ({
  ...site,
  place: site.place ? `${site.place} / ${name}` : name,
});

/** What all of a project's holders share. */
export class Properties {
  readonly list: Property[] = [];
  readonly slots: { property: Property; escaped: boolean }[] = [];
  private readonly targets = new Set<string>();

  constructor(root: XmlElement) {
    for (const each of descendants(root))
      if (each.local === 'transfers')
        this.targets.add(`${textAt(each, 'targetStep')}\0${textAt(each, 'targetType')}`.toLowerCase());
  }

  isTarget(step: string, name: string): boolean {
    return this.targets.has(`${step}\0${name}`.toLowerCase());
  }

  /** Returns an internal expansion that stands for a property, to put into a field in place of its fixed text. */
  slotFor(property: Property, escaped: boolean): string {
    const index = this.slots.length;
    this.slots.push({ property, escaped });
    return `\${#Lather#${index}}`;
  }
}

/** The properties of a project, a suite, a case, a step or a mock. Their names are case-insensitive. */
export class PropertyHolder {
  readonly site: Site;
  private readonly byName = new Map<string, Property>();

  /**
   * `address` is what a transfer calls it: `#TestCase#` or a step's name. Its variables start with `prefix` and go into
   * `file`, or else into the workspace.
   */
  constructor(
    outer: Site,
    readonly address: string,
    private readonly prefix: string,
    readonly file?: { variables?: Record<string, string> },
  ) {
    const scope = /^#(\w+)#$/.exec(address)?.[1]?.toLowerCase();
    this.site = scope ? { ...outer, scopes: { ...outer.scopes, [scope]: this } } : outer;
  }

  find(name: string): Property | undefined {
    return this.byName.get(name.toLowerCase());
  }

  /** The properties that a script can ask for. */
  named(): Property[] {
    return [...this.byName].flatMap(([key, property]) => (key.startsWith('#') ? [] : property));
  }

  /** As in SoapUI, a name that nobody declared is empty. */
  get(name: string): Property {
    return remember(this.byName, name.toLowerCase(), () => {
      const property = this.add(name, '');
      property.undeclared = true;
      return property;
    });
  }

  declare(pairs: Pairs): this {
    for (const [name, text] of pairs) {
      if (!name) continue;
      const property = this.get(name);
      property.text = text;
      property.undeclared = false;
    }
    return this;
  }

  /** Makes another holder's property one of this holder's too. */
  share(name: string, property: Property): void {
    this.byName.set(name.toLowerCase(), property);
  }

  /** Adds a property that cannot be looked up by name. */
  add(name: string, text: string): Property {
    const { reading, all } = this.site;
    const property = {
      name,
      variable: reading.variableName(this.prefix ? `${this.prefix}.${name}` : name),
      text,
      holder: this,
      changes: all.isTarget(this.address, name) || reading.scripts.set(name),
      secret: soundsSecret(name),
    };
    all.list.push(property);
    return property;
  }
}
