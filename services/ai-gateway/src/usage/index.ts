import type { Feature } from '@warren/runtime';
import { LimitedKeys } from './limits/limited-keys.ts';
import { limitsStream } from './limits/limits-stream.ts';
import { LimitsController } from './limits/limits.controller.ts';
import { Meters } from './limits/meters.ts';
import { Reservations } from './limits/reservations.ts';
import { migration } from './migration.ts';
import { PromptLog, prompts } from './prompts/prompt-log.ts';
import { PromptsController } from './prompts/prompts.controller.ts';
import { UsageCompactor } from './totals/usage-compactor.ts';
import { UsageRecorder } from './totals/usage-recorder.ts';
import { usageStream, usageSummaryStream } from './totals/usage-stream.ts';
import { UsageController } from './totals/usage.controller.ts';

export type { Demand } from './limits/admit.ts';
export type { Reservation } from './limits/reservations.ts';
export { KEPT_CHARACTERS } from './prompts/prompt-log.ts';
export { LimitedKeys, PromptLog, Reservations, UsageRecorder };

export const usage: Feature = {
  streams: [usageStream, usageSummaryStream, limitsStream],
  tables: [prompts],
  migrations: [migration],
  controllers: [UsageController, LimitsController, PromptsController],
  providers: [UsageRecorder, UsageCompactor, LimitedKeys, Meters, Reservations, PromptLog],
};
