import { method } from './method';

export const sampleMethods = {
  /** Starts the sample services if they are not running, and writes what is missing of their workspace. */
  'samples.start': method({}).gives<{ root: string; port: number; firstRequest: string }>(),
  'samples.stop': method({}).gives(),
};
