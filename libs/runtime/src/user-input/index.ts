// An entry point of its own, so that checking a file offline loads no server.
export { TimeLimitExceeded, withinTime } from './time-limit.ts';
export { compileUserPattern, type UserPattern } from './user-pattern.ts';
export { compileUserSchema, type UserSchema } from './user-schema.ts';
