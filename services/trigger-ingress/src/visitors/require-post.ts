import { rejectOpenly } from '../deliveries/rejection.ts';
import type { Call } from '../http/call.ts';

export function requirePost({ method }: Call): void {
  if (method !== 'POST')
    throw rejectOpenly(405, 'InvalidInput', `This path takes POST, not ${method}.`, { allow: 'POST' });
}
