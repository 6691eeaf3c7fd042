import type { Problem } from '../problems';
import { method, text } from './method';

export const problemMethods = {
  /** What `lather check` finds in the saved files, for the chosen environment. */
  'problems.list': method({}).gives<Problem[]>(),
  /** How many times each saved file names a variable, by the file's id. */
  'problems.usersOf': method({ name: text }).gives<Record<string, number>>(),
};
