import { environmentNameSchema, type Fault } from '@warren/contracts';

const SHOWN_LENGTH = 40;

/** Why `name` cannot be a variable's, if it cannot. */
export function nameFault(name: string): Fault | undefined {
  const [issue] = environmentNameSchema.safeParse(name).error?.issues ?? [];
  if (!issue) return undefined;
  // What follows an = or a colon is a value that strayed into the name, and may be a secret.
  const shown = name.replace(/([=:]).*/s, '$1').slice(0, SHOWN_LENGTH);
  return { field: `"${shown}${shown === name ? '' : '…'}"`, message: 'Is not a valid name.', fix: issue.message };
}
