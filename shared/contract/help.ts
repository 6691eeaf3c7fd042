import * as z from 'zod';
import { logLevels } from '../log';
import { method, text } from './method';

export interface About {
  /** Lather's own first, then those of what it runs on. */
  versions: [name: string, version: string][];
  dataFolder: string;
  logFile: string;
}

export const helpMethods = {
  'help.about': method({}).gives<About>(),
  /** The end of the log. */
  'help.log': method({}).gives<string>(),
  /** Adds an entry from the page to the log. */
  'help.addToLog': method({ level: z.enum(logLevels), message: text, stack: text.optional() }).gives(),
  /** The versions and the end of the log, as text for a bug report. */
  'help.diagnostics': method({}).gives<string>(),
  'help.toggleDeveloperTools': method({}).gives(),
};
