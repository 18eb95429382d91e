import { z } from 'zod';
import { oneOrMany } from '../basics/values.ts';
import { choiceOf, pollIntervalSchema, shownText } from './settings.ts';

/** What is known of each file, by its path. */
export const folderStateSchema = z.record(
  z.string(),
  z.object({
    size: z.number(),
    modifiedAt: z.string(),
    changedAt: z.string().optional(),
    hash: z.string().optional(),
  }),
);
export type FolderState = z.infer<typeof folderStateSchema>;

const changeSchema = choiceOf({
  any: ['Any Change', 'all'],
  created: ['File Created'],
  modified: ['File Modified'],
  deleted: ['File Deleted'],
});

const inputs = {
  watchPath: shownText.describe('A file or a folder inside WARREN_FILE_ALLOW.'),
  pattern: shownText.max(1000).describe('A glob, such as `*.csv`.'),
  previousState: folderStateSchema.describe('The `currentState` of an earlier run, to compare with.'),
  recursive: z.boolean(),
  filePath: shownText.describe('The file for `get_file_info` and `get_file_hash`, from `watchPath`.'),
  algorithm: choiceOf({ md5: [], sha1: [], sha256: [], sha512: [] }),
};

/** The settings that one poll may be given in place of the trigger's own. */
export const fileInputSchema = z.object(inputs).partial();
export type FileInput = z.infer<typeof fileInputSchema>;

export const fileConfigSchema = z.strictObject({
  ...fileInputSchema.shape,
  watchPath: inputs.watchPath,
  operation: choiceOf({
    check_changes: [],
    list_files: [],
    get_file_info: [],
    get_file_hash: [],
    watch_directory: [],
  }).default('check_changes'),
  triggerOn: oneOrMany(changeSchema).default(['any']),
  pattern: inputs.pattern.default('*'),
  recursive: inputs.recursive.default(false),
  settleSeconds: z.number().min(0).max(10).default(1).describe('How long a file must stay the same to be reported.'),
  pollIntervalSeconds: pollIntervalSchema(10),
});
export type FileConfig = z.infer<typeof fileConfigSchema>;
