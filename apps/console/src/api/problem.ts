import { z } from 'zod';

const faultSchema = z.looseObject({
  field: z.string().optional(),
  message: z.string(),
  fix: z.string().optional(),
  line: z.number().optional(),
  column: z.number().optional(),
});
export type Fault = z.infer<typeof faultSchema>;

const problemSchema = z.union([
  z.object({ code: z.string().optional(), detail: z.string(), errors: z.array(faultSchema).optional() }),
  // The AI gateway answers in OpenAI's form.
  z.object({ error: z.object({ message: z.string() }) }).transform(({ error }) => ({ detail: error.message })),
]);

/** A request that failed. `status` is 0 if no answer came. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly code?: string,
    readonly faults: Fault[] = [],
    readonly requestId?: string,
  ) {
    super(message);
  }
}

export async function errorOf(response: Response): Promise<ApiError> {
  const { status, headers } = response;
  const problem: { detail: string; code?: string; errors?: Fault[] } = problemSchema.safeParse(
    await response.json().catch(() => null),
  ).data ?? { detail: `The server answered with status ${status}.` };
  return new ApiError(status, problem.detail, problem.code, problem.errors, headers.get('x-request-id') ?? undefined);
}

const ADVICE: Record<number, string> = {
  0: 'Check your connection and that Warren is running, then try again.',
  400: 'Correct this, then try again.',
  401: 'Sign in again, then try once more. Your edits are still here.',
  403: 'Ask an admin of your organisation for a role that allows this.',
  404: 'It may have been deleted, or the link may be wrong. Look for it in its list.',
  409: 'Resolve this, then try again.',
  413: 'Make it smaller, then try again.',
  429: 'Wait a little, then try again.',
  503: 'Try again in a moment. If you were saving, first check whether the change was made.',
};

/** What went wrong, and what to do about it. */
export function explain(error: unknown): { message: string; advice: string } {
  const message = error instanceof Error ? error.message : String(error);
  if (!(error instanceof ApiError)) return { message, advice: 'Try again. If it goes on, reload the page.' };
  const request = error.requestId ? ` for request ${error.requestId}` : '';
  return { message, advice: ADVICE[error.status] ?? `Try again. If it goes on, look in Warren's log${request}.` };
}

export const describeFault = ({ message, fix }: Fault): string => (fix ? `${message} ${fix}` : message);

/** A fault that the page finds itself, in the form of those that the server finds. */
export const fieldFault = (field: string, message: string): ApiError =>
  new ApiError(400, message, 'InvalidInput', [{ field, message }]);

/** The faults of a refused request by field, as `form.setErrors` takes them. */
export function fieldErrors(error: unknown): Record<string, string> {
  const faults = error instanceof ApiError ? error.faults : [];
  return Object.fromEntries(faults.flatMap((fault) => (fault.field ? [[fault.field, describeFault(fault)]] : [])));
}
