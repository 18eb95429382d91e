import { z } from 'zod';

/**
 * A conversation is compacted when it fills `windowShare` of the context window, or has `triggerCount` messages.
 * The counts are for a window of `REFERENCE_WINDOW` tokens.
 */
export const compactionPresets = {
  careful: { windowShare: 0.8, triggerCount: 100, keepRecent: 20 },
  balanced: { windowShare: 0.7, triggerCount: 60, keepRecent: 12 },
  aggressive: { windowShare: 0.5, triggerCount: 30, keepRecent: 6 },
} as const;
export type CompactionPreset = keyof typeof compactionPresets;

const REFERENCE_WINDOW = 128_000;
const FEWEST_MESSAGES = 4;
const MOST_MESSAGES = 10_000;

const presetSchema = z.enum(Object.keys(compactionPresets) as CompactionPreset[]);

export const compactionSettingsSchema = z.object({
  preset: presetSchema,
  triggerCount: z.int().optional(),
  keepRecent: z.int().optional(),
});
export type CompactionSettings = z.infer<typeof compactionSettingsSchema>;

const overridesSchema = z
  .strictObject({
    preset: presetSchema.default('balanced'),
    triggerCount: z.int().min(2).max(MOST_MESSAGES).optional().describe('Used as given, whatever the window.'),
    keepRecent: z.int().min(1).max(MOST_MESSAGES).optional(),
  })
  .refine(({ triggerCount = Infinity, keepRecent = 0 }) => keepRecent < triggerCount, {
    path: ['keepRecent'],
    error: 'Must be less than `triggerCount`.',
  });

/** A preset's name, or a preset with overrides. */
export const compactionSchema = z
  .union([z.string(), z.looseObject({})], "Must be a preset's name, or an object.")
  .transform((given): unknown => (typeof given === 'string' ? { preset: given } : given))
  .pipe(overridesSchema)
  .describe(`One of ${presetSchema.options.join(', ')}, or \`{preset, triggerCount, keepRecent}\`.`);

export const compactionThresholdsSchema = z.object({
  preset: presetSchema,
  triggerTokens: z.int().describe('A conversation of this many tokens is compacted.'),
  triggerCount: z.int().describe('So is one of this many messages.'),
  keepRecent: z.int().describe('The last messages, which stay as they are.'),
});
export type CompactionThresholds = z.infer<typeof compactionThresholdsSchema>;

export function compactionThresholds(
  settings: CompactionPreset | CompactionSettings,
  contextWindow: number,
): CompactionThresholds {
  const { preset, ...given }: CompactionSettings = typeof settings === 'string' ? { preset: settings } : settings;
  const base = compactionPresets[preset];
  // By the root: in proportion, a small model would compact at every turn. `triggerTokens` guards the window itself.
  const scaled = Math.round(base.triggerCount * Math.sqrt(contextWindow / REFERENCE_WINDOW));
  const triggerCount = given.triggerCount ?? Math.max(scaled, (given.keepRecent ?? 0) + FEWEST_MESSAGES);
  return {
    preset,
    triggerTokens: Math.floor(contextWindow * base.windowShare),
    triggerCount,
    keepRecent: given.keepRecent ?? Math.min(base.keepRecent, Math.floor(triggerCount / 2)),
  };
}
