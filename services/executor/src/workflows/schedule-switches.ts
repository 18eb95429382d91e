import { isDeepStrictEqual } from 'node:util';
import { type DeployedSchedule, Refusal, type ScheduleSpec, TASK_CONFLICT } from '@warren/contracts';

export interface SwitchedSchedule extends DeployedSchedule {
  /** What the file says. `enabled` differs once someone has used the switch. */
  isEnabledInFile: boolean;
}

const ruleOf = ({ timing }: ScheduleSpec) => [timing.rule, timing.timezone];
const slotsOf = ({ timing }: ScheduleSpec) => ({ ...timing, text: null });

/** A schedule that was paused stays paused through deployments, until a file changes its `enabled`. */
export function afterDeployment(before: SwitchedSchedule[], specs: ScheduleSpec[], at: string): SwitchedSchedule[] {
  return specs.map((spec) => {
    const old = before.find(({ name }) => name === spec.name);
    const enabled = old?.isEnabledInFile === spec.enabled ? old.enabled : spec.enabled;
    const isSame = old?.enabled === enabled && isDeepStrictEqual(slotsOf(old), slotsOf(spec));
    // A pause or a new end date must not move an interval's slots.
    const anchor = old && isDeepStrictEqual(ruleOf(old), ruleOf(spec)) ? old.anchor : at;
    return { ...spec, anchor, enabled, isEnabledInFile: spec.enabled, since: isSame ? old.since : at };
  });
}

export function refuseTaskConflict(promptsForTask: boolean, schedules: Pick<ScheduleSpec, 'enabled'>[]): void {
  if (promptsForTask && schedules.some(({ enabled }) => enabled)) throw new Refusal('Conflict', TASK_CONFLICT);
}
