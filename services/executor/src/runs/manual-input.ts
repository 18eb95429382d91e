import { calendarOf, scheduleOutput } from '@warren/calendar';
import { type Deployment, type Firing, isJsonObject, type Json, laneOf, withTaskDescription } from '@warren/contracts';

type Startable = Pick<Deployment, 'trigger' | 'schedules' | 'promptForTaskDescription'>;

const ownScheduleOf = ({ trigger, schedules }: Startable) => (trigger.type === 'schedule' ? schedules?.[0] : undefined);

/** A run by hand counts against the limit of the workflow's own schedule. */
export function manualLane(deployment: Deployment): Firing['lane'] {
  const schedule = ownScheduleOf(deployment);
  return schedule && laneOf(deployment.workflowId, schedule);
}

/** The trigger's output for a run that someone starts by hand. */
export function manualInput(deployment: Startable, input: Json, task: string | undefined, now: number): Json {
  const given = withTaskDescription(input, task, deployment.promptForTaskDescription ?? false);
  const schedule = ownScheduleOf(deployment);
  if (!schedule || !isJsonObject(given)) return given;
  // Its nodes expect a schedule's fields. Those of the input win, so that a run for another time can be tried.
  const { name, inputPayload } = schedule;
  const payload = isJsonObject(inputPayload) ? { ...inputPayload, ...given } : inputPayload;
  const occasion = { slot: now, firedAt: now, delayed: false, input: payload };
  return { ...scheduleOutput(name, calendarOf(schedule), occasion), ...given };
}
