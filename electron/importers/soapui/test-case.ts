import type { FolderFile, RequestFile } from '#shared/workspace/files';
import type { SoapUiOrigin } from '#shared/workspace/soapui';
import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import { joinNotes, type ImportedFolder, type ImportedItem } from '../imported';
import { checksAndOptionsOf } from './assertions';
import { countCopy, passProperties } from './called-case';
import { addCaseOptions } from './case-options';
import { attributeAt, flagAt, nameOf, propertiesIn, textAt } from './config';
import { declareData, declareProperties, loadingScript, type Loop } from './data-steps';
import { notesFrom } from './descriptions';
import { Translator } from './expansions';
import { describeLater, propertiesOf } from './groovy-project';
import { targetOf, type Interfaces } from './interfaces';
import { keepContent } from './kept-content';
import { neverRun, phaseScript, scriptAt } from './leftovers';
import { damagedBody, fieldsOf, isJms, requestOf } from './requests';
import { httpResource } from './rest-resources';
import { PropertyHolder, within, type Site, type TestStep } from './site';
import { prepareTransfers, transferFiles, type Transfer } from './transfers';
import { callOf, configOf } from './step-config';
import { declareOtherStep, isOtherStep, otherStepFiles } from './other-steps';
import { declareParameters } from './parameters';
import { linkSteps } from './step-links';

export interface Surroundings {
  interfaces: Interfaces;
  /** The site of a suite's cases. */
  suiteSite(suite: XmlElement): Site;
  /** The cases that run this one, outermost first, and the folder that holds all their variables. */
  callers?: { cases: XmlElement[]; file: FolderFile; place: string };
}

/** Converts one test case to a folder. */
export class TestCase {
  readonly properties: PropertyHolder;
  private readonly file: FolderFile;
  private readonly steps: TestStep[] = [];
  private readonly site: Site;
  private readonly transfers = new Map<TestStep, Transfer[]>();
  private readonly called = new Map<TestStep, TestCase>();
  private readonly loops = new Map<TestStep, Loop>();
  private readonly withoutFile = new Set<TestStep>();
  private asCopy: Partial<SoapUiOrigin> = {};
  /** Why a step is not converted. */
  private readonly reasons = new Map<TestStep, string>();

  constructor(
    private readonly element: XmlElement,
    private readonly surroundings: Surroundings,
  ) {
    const { callers } = surroundings;
    const name = nameOf(element);
    const suite = element.parent ?? element;
    const outer = surroundings.suiteSite(suite);
    const elements = childrenNamed(element, 'testStep');
    const hasScript =
      elements.some((each) => attributeAt(each, 'type') === 'groovy' && !flagAt(each, 'disabled')) ||
      [element, suite].some((each) => scriptAt(each, 'setupScript'));
    const scripted = hasScript && !outer.reading.scripts.isGroovy();
    const site = {
      ...within(outer, name),
      ...(callers && { place: callers.place }),
      steps: this.steps,
      searchesSteps: flagAt(element, 'searchProperties'),
      scripted,
    };
    this.file = { name, notes: notesFrom(site.reading, element) };
    const home = callers?.file ?? this.file;
    this.properties = new PropertyHolder(site, '#TestCase#', name, home).declare(
      propertiesIn(child(element, 'properties')),
    );
    this.site = this.properties.site;
    for (const each of elements) {
      const title = nameOf(each);
      const type = attributeAt(each, 'type');
      const properties = new PropertyHolder(this.site, title, title, home);
      this.steps.push({
        name: title,
        type,
        element: each,
        properties,
        preparations: [],
        origin: {},
        file: { name: title, envelope: '' },
      });
    }
  }

  async convert(): Promise<ImportedFolder> {
    const { element, site, file } = this;
    // Any step may name any other, so all have their properties before one is converted.
    for (const step of this.steps) await this.declare(step);
    for (const step of this.steps.filter(({ type }) => type === 'transfer'))
      this.transfers.set(step, prepareTransfers(step.element, this.siteOf(step)));

    const stopOnFailure = flagAt(element, 'failOnError', true) || undefined;
    const items: ImportedItem[] = [];
    const starts = new Map<TestStep, number>();
    for (const step of this.steps) {
      starts.set(step, items.length);
      const loop = this.loops.get(step);
      if (loop) {
        const looped = {
          name: textAt(configOf(step), 'dataSourceStep'),
          step: { stopOnFailure },
          data: { file: loop.table },
        };
        const repeated = items.splice(starts.get(loop.first) ?? 0);
        items.push({ file: looped, items: repeated });
      } else items.push(...(await this.itemsOf(step)));
      if (loop || items.length === starts.get(step)) this.withoutFile.add(step);
    }
    describeLater(site.reading, file, () => this.origin());

    linkSteps(items, site);

    addCaseOptions(file, element, site);
    return {
      role: 'case',
      file,
      items: [...phaseScript(element, 'setup', site), ...items, ...phaseScript(element, 'teardown', site)],
    };
  }

  private origin(): SoapUiOrigin {
    const steps = this.steps.map((step) => ({
      name: step.name,
      type: this.withoutFile.has(step) ? step.type : undefined,
      ...propertiesOf(step.properties),
      ...step.origin,
    }));
    const copy = this.surroundings.callers && { name: nameOf(this.element), suite: nameOf(this.element.parent) };
    return {
      role: 'case',
      ...copy,
      ...this.asCopy,
      searchesSteps: this.site.searchesSteps ? undefined : false,
      ...propertiesOf(this.properties),
      steps,
    };
  }

  private siteOf(step: TestStep): Site {
    return { ...within(this.site, step.name), current: step };
  }

  private markUnconverted(step: TestStep, reason: string): void {
    this.reasons.set(step, reason);
    step.problem = `comes from ${step.name}, which is not converted`;
  }

  private async declare(step: TestStep): Promise<void> {
    const call = callOf(step);
    const site = this.siteOf(step);
    if (call) {
      step.fields = fieldsOf(call, site);
      if (step.type === 'httprequest') declareParameters(step, call, httpResource(call), site);
      if (!step.fields) this.markUnconverted(step, damagedBody);
      return;
    }
    if (isOtherStep(step)) {
      const reason = declareOtherStep(step, site);
      if (reason) this.markUnconverted(step, reason);
      return;
    }
    switch (step.type) {
      case 'properties':
        await declareProperties(step, site);
        break;
      case 'datasource': {
        const loop = await declareData(step, site);
        if (typeof loop === 'string') this.markUnconverted(step, loop);
        else if (loop) this.loops.set(loop.last, loop);
        break;
      }
      case 'calltestcase':
        this.declareCall(step, site);
        break;
      case 'groovy':
        if (!site.reading.scripts.isGroovy(child(configOf(step), 'script'))) this.markUnconverted(step, neverRun);
        break;
      case 'datasourceloop':
        if (!this.loops.has(step))
          this.markUnconverted(step, 'Its data source is not converted, so nothing is repeated.');
        break;
      case 'transfer':
      case 'delay':
        break;
      default:
        this.markUnconverted(step, `Lather has no equal of a step of the type ${step.type}.`);
    }
  }

  /** A case that another runs is copied into it, with variables of its own. */
  private declareCall(step: TestStep, site: Site): void {
    const { reading, place } = site;
    const config = configOf(step);
    const id = textAt(config, 'targetTestCase').trim();
    const target = childrenNamed(reading.root, 'testSuite')
      .flatMap((suite) => childrenNamed(suite, 'testCase'))
      .find((each) => id && attributeAt(each, 'id') === id);
    const { cases = [], file = this.file } = this.surroundings.callers ?? {};
    const callers = { cases: [...cases, this.element], file, place };
    if (!target) {
      this.markUnconverted(step, 'The case that it runs is not in the project.');
      return;
    }
    if (callers.cases.includes(target)) {
      this.markUnconverted(step, `It runs ${nameOf(target)} from within itself.`);
      return;
    }
    countCopy(target, cases.length, site);
    const called = new TestCase(target, { ...this.surroundings, callers });
    called.asCopy = passProperties(step, called.properties, site);
    this.called.set(step, called);
  }

  private async itemsOf(step: TestStep): Promise<ImportedItem[]> {
    const { file, type, name, fields } = step;
    const config = configOf(step);
    const call = callOf(step);
    const site = this.siteOf(step);
    const enabled = flagAt(step.element, 'disabled') ? false : undefined;
    const called = await this.called.get(step)?.convert();
    if (called) {
      const shares = flagAt(config, 'copyHttpSession');
      const { step: own, settings } = called.file;
      const calling = { ...own, enabled, ownCookies: shares ? undefined : own?.ownCookies };
      const notes = joinNotes(notesFrom(site.reading, step.element), called.file.notes);
      // The same object stays, since what it was in SoapUI is written into it later.
      Object.assign(called.file, { name, notes, step: calling, settings: shares ? undefined : settings });
      return [called];
    }
    const translator = new Translator(site);
    let skip = this.reasons.get(step) ?? file.step?.skip;
    let wait: number | undefined;
    let further: Partial<RequestFile>[] = [];
    if (skip) site.reading.skip(site.place, skip);
    if (call && fields) {
      const target = targetOf(this.surroundings.interfaces, textAt(config, 'interface'), textAt(config, 'operation'));
      if (type === 'request' && !target.config && !target.operation)
        translator.warnings.add('Its operation is not in the project, so it is sent with no SOAP action.');
      Object.assign(file, await requestOf(call, fields, target, translator), checksAndOptionsOf(call, target, site));
    } else if (isOtherStep(step) && !this.reasons.has(step)) {
      const [own, ...rest] = await otherStepFiles(step, this.surroundings.interfaces, translator);
      Object.assign(file, own);
      further = rest;
    } else if (type === 'transfer') {
      const [own, ...rest] = transferFiles(this.transfers.get(step) ?? [], site);
      Object.assign(file, own);
      skip = own?.step?.skip;
      further = rest;
    } else if (type === 'groovy' && !skip) {
      Object.assign(file, { kind: 'groovy', script: textAt(config, 'script') });
    } else if (step.origin.loads) {
      Object.assign(file, { kind: 'groovy', script: loadingScript(step) });
    } else if (type === 'delay' && translator.dependsOnScripts(textAt(config, 'delay'))) {
      const delay = textAt(config, 'delay').trim().replace(/[\\']/g, '\\$&');
      Object.assign(file, { kind: 'groovy', script: `sleep(context.expand('${delay}') as long)\n` });
    } else if (type === 'delay') {
      const delay = translator.constant(textAt(config, 'delay')).trim() || '1000';
      if (/^\d{1,12}$/.test(delay)) wait = Number(delay) / 1000;
      else translator.problems.add('Its delay is not a number.');
      file.script = '';
    } else if (skip) {
      file.script = type === 'groovy' ? textAt(config, 'script') : '';
    } else return [];
    const description = notesFrom(site.reading, step.element, call);
    // The description of a manual step has become its instructions.
    file.notes = joinNotes(file.manual ? undefined : description, file.notes);
    step.preparations.push(...(step.laterPreparations ?? []).map((prepare) => prepare(translator)));
    translator.report();
    skip ??= [...translator.problems].join(' ') || undefined;
    file.step = [enabled, skip, wait].some((each) => each !== undefined) ? { enabled, skip, wait } : undefined;
    // A script, a transfer and a SOAP request have all their content in their own files.
    const isKept = type === 'groovy' || type === 'transfer' || (type === 'request' && fields && !isJms(fields));
    if (skip && !isKept) file.notes = joinNotes(file.notes, keepContent(step.element, site));
    // What a skipped step would have captured is missing, so those that need it must not run either.
    if (skip) step.problem ??= `comes from ${name}, which is skipped`;
    const script = step.preparations.join('');
    const preparation = {
      name: `Values for ${name}`,
      step: enabled === false ? { enabled } : undefined,
      script,
      envelope: '',
    };
    const own = [file, ...further.map((each) => ({ name, envelope: '', step: file.step, ...each }))].map((each) => ({
      file: each,
    }));
    return script && !skip ? [{ file: preparation }, ...own] : own;
  }
}
