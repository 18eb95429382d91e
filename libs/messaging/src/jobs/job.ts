import { z } from 'zod';
import { BUS_ERROR_CODES, JobError } from '../bus-error.ts';
import type { RpcContract } from '../contracts.ts';
import { isSchema } from '../queues/definitions.ts';

/** The schema of each error's `details`, by its code. */
export type ErrorSchemas = Record<string, z.ZodType>;

export interface JobDefinition<Request extends z.ZodType, Reply extends z.ZodType, Errors extends ErrorSchemas> {
  /** Put a version in it, as in `email.send.v1` or `email-emailjob-v1.0.0`. Versions are served side by side. */
  name: string;
  request: Request;
  /** Leave it out for a job with no result. */
  reply?: Reply;
  errors?: Errors;
  /**
   * The job is stored, waits while no worker is up, and runs again if its worker dies. Otherwise it runs at most
   * once, and fails at once if nobody serves it. Callers and workers must agree on this.
   */
  durable?: boolean;
  /** The request or its reply holds a secret, so neither is written to disk, dead-lettered or logged. */
  confidential?: boolean;
}

type CodeOf<Errors> = keyof Errors & string;

/** One member for each code, so that checking `code` narrows `details`. */
type ErrorOf<Errors extends ErrorSchemas, Code extends CodeOf<Errors>> = Code extends unknown
  ? JobError<Code, z.output<Errors[Code]>>
  : never;

export interface Job<
  Request extends z.ZodType = z.ZodType,
  Reply extends z.ZodType = z.ZodType,
  Errors extends ErrorSchemas = ErrorSchemas,
> extends RpcContract<Request, Reply> {
  /** Makes one of the job's errors, for its handler to throw. */
  error<Code extends CodeOf<Errors>>(code: Code, details: z.input<Errors[Code]>, message?: string): JobError<Code>;
  /** Whether a call failed with one of the job's own errors, or with the one that `code` names. */
  isError<Code extends CodeOf<Errors> = CodeOf<Errors>>(error: unknown, code?: Code): error is ErrorOf<Errors, Code>;
}

// Leaves room for the namespace in a queue's name, which may be 255 bytes.
const jobName = z.string().regex(/^[A-Za-z\d][\w.:-]{0,149}$/);

/** Some languages have no way to leave a value out, and answer `null`. */
const nothing: z.ZodType<void, void> = z.preprocess((value) => value ?? undefined, z.void());

/** Declares a job. Callers and workers import the same declaration. */
export function defineJob<
  Request extends z.ZodType,
  Reply extends z.ZodType = typeof nothing,
  // eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- A job with no errors has no codes.
  Errors extends ErrorSchemas = Record<never, never>,
>(definition: JobDefinition<Request, Reply, Errors>): Job<Request, Reply, Errors> {
  const { name, request, reply = nothing, errors = {}, durable = false, confidential = false } = definition;
  if (!jobName.safeParse(name).success) {
    throw new RangeError(`A job's name is up to 150 letters, digits and \`._:-\`, not ${JSON.stringify(name)}.`);
  }
  if (![request, reply, ...Object.values(errors)].every(isSchema)) {
    throw new TypeError(`The request, reply and errors of ${name} must be zod schemas.`);
  }
  if (durable && confidential) throw new RangeError(`${name} cannot be both durable and confidential.`);
  const reserved = BUS_ERROR_CODES.find((code) => code in errors);
  if (reserved) throw new RangeError(`${name} cannot declare ${reserved}, which is an error of the bus itself.`);

  return {
    kind: 'rpc',
    routingKey: name,
    request,
    reply: reply as Reply,
    errors: Object.keys(errors),
    errorDetails: errors,
    durable,
    confidential,
    error: (code, details, message = `${name} failed with ${code}.`) => new JobError(name, code, message, details),
    isError: <Code extends CodeOf<Errors>>(error: unknown, code?: Code): error is ErrorOf<Errors, Code> =>
      error instanceof JobError && error.job === name && (code === undefined || error.code === code),
  };
}
