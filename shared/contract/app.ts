import * as z from 'zod';
import type { ErrorData } from '../errors';
import { method, text } from './method';

/** In pixels. */
export const editorFontSizes = { least: 9, usual: 12, most: 24 };

export const preferencesSchema = z.looseObject({
  theme: z.enum(['system', 'light', 'dark']).optional(),
  /** In Chromium's steps: each is 20%. */
  zoom: z.number().min(-3).max(5).optional(),
  /** The response is shown below the request, and not beside it. */
  stacked: z.boolean().optional(),
  wordWrap: z.boolean().optional(),
  editorFontSize: z.number().min(editorFontSizes.least).max(editorFontSizes.most).optional(),
  /** The user's consent to keep secrets in a file where there is no keychain. */
  secretsFile: z.boolean().optional(),
  /** Latest first. */
  recent: z.array(z.looseObject({ root: text, name: text })).optional(),
});
export type Preferences = z.infer<typeof preferencesSchema>;

const menuItem = z.object({ id: text, title: text, menu: text, shortcut: text.optional() });
export type MenuItem = z.infer<typeof menuItem>;

const pick = { mode: z.enum(['file', 'folder', 'save']), title: text, suggestedName: text.optional() };
export type PickOptions = z.infer<z.ZodObject<typeof pick>>;

export interface AppInfo {
  version: string;
  /** Whether the host has menus, dialogs and zoom of its own. */
  native: boolean;
  preferences: Preferences;
  /** The one named on the command line. */
  workspace?: string;
  /** Why the stored preferences could not be read. */
  problem?: ErrorData;
}

export interface FolderListing {
  path: string;
  parent?: string;
  separator: string;
  entries: { name: string; path: string; folder: boolean }[];
}

export const appMethods = {
  'app.info': method({}).gives<AppInfo>(),
  'app.prefer': method({ changes: preferencesSchema }).gives<Preferences>(),
  'app.setMenu': method({ items: z.array(menuItem) }).gives(),
  'app.cancel': method({ job: text }).gives(),
  /** The answer to the `closing` event, once unsaved text is safe. */
  'app.readyToClose': method({}).gives(),
  /** The other answer to `closing`: the window stays until `app.readyToClose`, if that comes at all. */
  'app.holdClose': method({}).gives(),
  'app.paste': method({}).gives(),
  'files.pick': method(pick).gives<string | undefined>(),
  /** Notes that the user agrees to a file's being sent, and gives its path as the workspace should name it. `root` is for one that is not open. */
  'files.adopt': method({ path: text, root: text.optional() }).gives<string>(),
  'files.list': method({ path: text.optional() }).gives<FolderListing>(),
};
