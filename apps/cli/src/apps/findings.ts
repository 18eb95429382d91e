import { describeFault, type Fault } from '@warren/contracts';
import { Refused } from '../failure.ts';
import { output } from '../terminal/output.ts';
import { counted } from '../terminal/text.ts';

/** A fault or a warning, which is about a file or about the variables as a whole. */
export type Finding = Fault & { file?: string };

const withPlace = ({ file, line, ...fault }: Finding): Fault =>
  file === undefined
    ? fault
    : { ...fault, field: [[file, line].filter(Boolean).join(':'), fault.field].filter(Boolean).join(': ') };

export function warn(warnings: readonly (Finding | string)[]): void {
  for (const warning of warnings)
    output.warning(typeof warning === 'string' ? warning : describeFault(withPlace(warning)));
}

/** Shows all the faults at once, just as if the server had found them. */
export function refuseAny(faults: readonly Finding[]): void {
  if (faults.length === 0) return;
  throw new Refused({
    type: 'about:blank',
    title: 'Bad Request',
    status: 400,
    code: 'InvalidInput',
    detail: `The app has ${counted(faults.length, 'fault')}:`,
    errors: faults.map(withPlace),
  });
}
