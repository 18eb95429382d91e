import { Refusal } from '@warren/contracts';

const MOST_NAMED = 20;

/** `users` are such as "the team support". */
export function requireUnused(subject: string, users: string[]): void {
  if (users.length === 0) return;
  const more = users.length > MOST_NAMED ? ` and ${users.length - MOST_NAMED} more` : '';
  const named = users.slice(0, MOST_NAMED).join(', ') + more;
  throw new Refusal('Conflict', `${subject} is in use by ${named}. Change or delete those first.`);
}
