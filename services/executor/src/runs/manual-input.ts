import { calendarOf, scheduleOutput } from '@warren/calendar';
import { type Deployment, isJsonObject, type Json, withTaskDescription } from '@warren/contracts';

/** The trigger's output for a run that someone starts by hand. */
export function manualInput(deployment: Deployment, input: Json, task: string | undefined, now: number): Json {
  const given = withTaskDescription(input, task, deployment.promptForTaskDescription ?? false);
  const schedule = deployment.trigger.type === 'schedule' ? deployment.schedules?.[0] : undefined;
  if (!schedule || !isJsonObject(given)) return given;
  // Its nodes expect a schedule's fields. Those of the input win, so that a run for another time can be tried.
  const { name, inputPayload } = schedule;
  const payload = isJsonObject(inputPayload) ? { ...inputPayload, ...given } : inputPayload;
  const occasion = { slot: now, firedAt: now, delayed: false, input: payload };
  return { ...scheduleOutput(name, calendarOf(schedule), occasion), ...given };
}
