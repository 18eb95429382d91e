import type { Fault, JsonObject } from '@warren/contracts';
import type { FormChange } from '../forms/changes.ts';

/** The inside of a schedule's node. The graph gives it a frame, handles and dashed links. */
export interface ScheduleCardProps {
  /** The `config` of a schedule trigger, or an entry of `schedules`, as it is written. */
  settings: JsonObject;
  /** The file's `promptForTaskDescription`. */
  promptsForTask: boolean;
  /** Once the workflow is deployed. With it, the dot knows of a pause that is not in the file. */
  workflowId?: string;
}

export interface ScheduleDrawerProps extends ScheduleCardProps {
  opened: boolean;
  onClose: () => void;
  /** Paths start from `settings`. */
  onChange: (change: FormChange) => void;
  /** The workflow's faults, and where `settings` is in the file: `trigger.config` or `schedules[0]`. */
  faults?: readonly Fault[];
  at: string;
  /** Offers to delete the schedule, and is called once that is confirmed. */
  onRemove?: () => void;
  readOnly?: boolean;
}
