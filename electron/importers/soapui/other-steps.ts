// The steps that become plain HTTP requests, callbacks, jumps, check steps and manual steps.
import type { RequestFile } from '#shared/workspace/files';
import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import { assertionStepChecks } from './assertion-step';
import { checksOf } from './assertions';
import { callbackOf } from './callback-step';
import { bodyOf, textAt, type Config } from './config';
import { notesFrom } from './descriptions';
import type { Translator } from './expansions';
import { gotoCondition } from './goto-condition';
import { postsEnvelope } from './http-step';
import { targetOf, type Interfaces } from './interfaces';
import { declareParameters } from './parameters';
import { plainRequestOf } from './plain-request';
import { damagedBody, fieldsOf } from './requests';
import { httpResource, restResource, type Resource } from './rest-resources';
import type { Site, TestStep } from './site';
import { configOf } from './step-config';

/** SoapUI has no limit, so this one is only meant to end a loop that would never end. */
const mostJumps = 1000;
const requestTypes = ['request', 'httprequest', 'restrequest'];

function plainCallOf(step: TestStep): Config {
  const config = configOf(step);
  if (step.type === 'restrequest') return child(config, 'restRequest');
  return step.type === 'httprequest' && config && !postsEnvelope(config) ? config : undefined;
}

export const isOtherStep = (step: TestStep): boolean =>
  ['restrequest', 'mockresponse', 'goto', 'assertionteststep', 'manualTestStep'].includes(step.type) ||
  plainCallOf(step) !== undefined;

function resourceOf(step: TestStep, call: XmlElement, { reading }: Site): Resource | undefined {
  return step.type === 'restrequest' ? restResource(reading.root, configOf(step), call) : httpResource(call);
}

/** Gives the step what other steps can read and replace. The result says why it cannot be converted, if it cannot. */
export function declareOtherStep(step: TestStep, site: Site): string | undefined {
  const call = plainCallOf(step);
  if (step.type === 'mockresponse' && site.all.isTarget(step.name, 'Response')) {
    const content = child(child(configOf(step), 'response'), 'responseContent');
    step.properties.declare([['Response', bodyOf(content, site.reading.sizeBudget) ?? '']]);
  }
  if (!call) return step.type === 'restrequest' ? 'The project does not hold its request.' : undefined;
  step.fields = fieldsOf(call, site);
  step.file.kind = step.fields && 'http';
  declareParameters(step, call, resourceOf(step, call, site), site);
  return step.fields ? undefined : damagedBody;
}

/** As in SoapUI, any answer passes that the assertions do not refuse. One that was not converted may be the one that does. */
function withChecks(checks: NonNullable<RequestFile['checks']>): Partial<RequestFile> {
  const types = checks.filter(({ enabled }) => enabled !== false).map(({ type }) => type);
  const allowFault = !types.some((type) => type === 'no-fault' || type === 'fault' || type === 'unconverted');
  return { checks: checks.length > 0 ? checks : undefined, allowFault: allowFault || undefined };
}

async function requestFile(step: TestStep, call: XmlElement, translator: Translator): Promise<Partial<RequestFile>> {
  const { site } = translator;
  const resource = resourceOf(step, call, site);
  if (!resource)
    translator.problems.add('The project does not define its resource, so its method and path are not known.');
  const request = step.fields && (await plainRequestOf(call, step.fields, resource ?? httpResource(call), translator));
  return {
    ...request,
    notes: notesFrom(site.reading, call),
    ...withChecks(checksOf(call, { config: undefined }, site)),
  };
}

/** Each condition becomes a jump of its own. The first that holds leaves the others behind, as in SoapUI. */
function jumpFiles(step: TestStep, translator: Translator): Partial<RequestFile>[] {
  const { steps = [] } = translator.site;
  const source = steps.slice(0, steps.indexOf(step)).findLast(({ type }) => requestTypes.includes(type));
  if (!source) translator.problems.add('No request comes before it, so it fails in SoapUI too.');
  // SoapUI passes over a condition that lacks either part.
  const conditions = childrenNamed(configOf(step), 'condition').filter(
    (each) => textAt(each, 'expression').trim() && textAt(each, 'targetStep').trim(),
  );
  if (conditions.length === 0) return [{ kind: 'wait', script: '' }];
  return conditions.map((condition, index) => ({
    name: index === 0 ? step.name : `${step.name} (condition ${index + 1})`,
    kind: 'jump',
    jump: { to: textAt(condition, 'targetStep').trim(), most: mostJumps },
    checks: [
      {
        type: 'xpath',
        name: textAt(condition, 'name') || undefined,
        of: source?.name,
        expression: gotoCondition(translator, textAt(condition, 'expression')),
        expected: 'true',
      },
    ],
  }));
}

/** What goes into the step's file, followed by the files of any further steps that it needs. */
export async function otherStepFiles(
  step: TestStep,
  interfaces: Interfaces,
  translator: Translator,
): Promise<Partial<RequestFile>[]> {
  const { site } = translator;
  const config = configOf(step);
  const call = plainCallOf(step);
  if (call) return [await requestFile(step, call, translator)];
  switch (step.type) {
    case 'goto':
      return jumpFiles(step, translator);
    case 'mockresponse': {
      const target = targetOf(interfaces, textAt(config, 'interface'), textAt(config, 'operation'));
      return [{ ...callbackOf(step, target, translator), ...withChecks(config ? checksOf(config, target, site) : []) }];
    }
    case 'assertionteststep': {
      const checks = assertionStepChecks(config, interfaces, site);
      // An assertion step with nothing to assert passes in SoapUI, and would fail here.
      if (checks.every(({ enabled }) => enabled === false))
        translator.problems.add('It has no assertion that is turned on.');
      return [{ kind: 'check', checks }];
    }
    default: {
      const instructions = translator.text(textAt(step.element, 'description')) || undefined;
      const expected = translator.text(textAt(config, 'expectedResult')) || undefined;
      return [{ kind: 'manual', manual: { instructions, expected } }];
    }
  }
}
