import type { Problem } from '../problems';
import { method } from './method';

export const problemMethods = {
  /** What `lather check` finds in the saved files, for the chosen environment. */
  'problems.list': method({}).gives<Problem[]>(),
};
