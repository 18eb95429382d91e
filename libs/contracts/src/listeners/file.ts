import { z } from 'zod';
import { oneOrMany } from '../basics/values.ts';
import { choiceOf, pollIntervalSchema, shownText } from './settings.ts';

/** What is known of each file, by its path. */
export const folderStateSchema = z.record(
  z.string(),
  z.object({
    size: z.number().describe('In bytes.'),
    modifiedAt: z.string().describe('When its content last changed.'),
    changedAt: z.string().optional().describe('When its content or attributes last changed.'),
    hash: z.string().optional().describe('By `algorithm`.'),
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
  pattern: shownText
    .max(1000)
    .describe('A glob for the name, or with a `/` for the path from `watchPath`. `*` matches no leading dot.'),
  previousState: folderStateSchema.describe(
    'The `currentState` of an earlier run, which the first poll compares with.',
  ),
  recursive: z.boolean().describe('Whether to look into subfolders. A link to a folder is never followed.'),
  filePath: shownText.describe('The file to describe or hash, absolute or from `watchPath`. Without it, `watchPath`.'),
  algorithm: choiceOf({ md5: [], sha1: [], sha256: [], sha512: [] }).describe(
    'Files then carry a `hash`, which decides whether they are modified.',
  ),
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
  })
    .default('check_changes')
    .describe('What a poll does.'),
  triggerOn: oneOrMany(changeSchema).default(['any']).describe('Which changes start a run.'),
  pattern: inputs.pattern.default('*'),
  recursive: inputs.recursive.default(false),
  settleSeconds: z.number().min(0).max(10).default(1).describe('How long a file must stay the same to be reported.'),
  pollIntervalSeconds: pollIntervalSchema(10),
});
export type FileConfig = z.infer<typeof fileConfigSchema>;
