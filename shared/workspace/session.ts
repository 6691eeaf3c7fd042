import * as z from 'zod';

/** The bridge's form, as it was typed. */
const bridgeSchema = z.looseObject({
  target: z.string(),
  port: z.string(),
  service: z.string().optional(),
  repairs: z.array(z.string()),
});

const tabSchema = z.looseObject({
  /** A file's id, or for a tab that shows no file, a word and a colon before its own id. */
  id: z.string(),
  pane: z.string().optional(),
  inspectorPane: z.string().optional(),
  /** The last response, by its id in the history. */
  exchange: z.string().optional(),
  /** For a request from the history: the file that it was sent from, whose folders it inherits from. */
  beside: z.string().optional(),
  scrollTop: z.number().optional(),
  /** For the runner: the folders and requests of its last run. */
  ran: z.array(z.string()).optional(),
  bridge: bridgeSchema.optional(),
});

/** What a window had open in a workspace. It lives in the user's data folder. */
export const sessionSchema = z.looseObject({
  tabs: z.array(tabSchema).optional(),
  active: z.string().optional(),
  environment: z.string().optional(),
  /** The sidebar's panel. */
  panel: z.string().optional(),
  expanded: z.array(z.string()).optional(),
  /** Edits that are in no file yet, with the revision that each started from. */
  unsaved: z
    .array(
      z.looseObject({
        id: z.string(),
        revision: z.string().optional(),
        content: z.record(z.string(), z.unknown()),
        untouched: z.boolean().optional(),
      }),
    )
    .optional(),
});

export type SavedSession = z.infer<typeof sessionSchema>;
export type BridgeSettings = z.infer<typeof bridgeSchema>;
export type Tab = z.infer<typeof tabSchema>;
