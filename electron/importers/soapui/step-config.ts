import { child } from '../../soap/xml/element';
import type { Config } from './config';
import { postsEnvelope } from './http-step';
import type { TestStep } from './site';

export const configOf = ({ element }: TestStep): Config => child(element, 'config');

/** The element with a step's envelope, endpoint and assertions. A plain HTTP step counts if it posts an envelope. */
export function callOf(step: TestStep): Config {
  const config = configOf(step);
  if (step.type === 'request') return child(config, 'request');
  return step.type === 'httprequest' && config && postsEnvelope(config) ? config : undefined;
}
