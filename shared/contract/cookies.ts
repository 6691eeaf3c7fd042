import type { CookieInfo } from '../http';
import { method } from './method';

export const cookieMethods = {
  /** Those of the chosen environment. */
  'cookies.list': method({}).gives<CookieInfo[]>(),
  'cookies.clear': method({}).gives(),
};
