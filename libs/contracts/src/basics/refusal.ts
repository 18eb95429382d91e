import { z } from 'zod';

/** Why a request was refused, and the HTTP status that says so. */
export const refusalStatus = {
  InvalidInput: 400,
  Unauthenticated: 401,
  Forbidden: 403,
  NotFound: 404,
  Conflict: 409,
  TooLarge: 413,
  Unavailable: 503,
} as const;
export type RefusalCode = keyof typeof refusalStatus;
export const refusalCodes = Object.keys(refusalStatus) as RefusalCode[];

export const faultSchema = z.object({
  field: z.string().describe('The path of the field, such as `nodes[2].config.url`. Empty for the whole input.'),
  message: z.string(),
  fix: z.string().optional().describe('The likely fix.'),
  line: z.int().optional(),
  column: z.int().optional(),
});
export type Fault = z.infer<typeof faultSchema>;

/** An error that the caller can act on. Its message crosses the bus and reaches users, so it holds no secret. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly code: RefusalCode,
    message: string,
    readonly details?: Fault[],
  ) {
    super(message);
  }
}

/** An RFC 9457 problem: the body of every HTTP error. */
export const problemSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string().optional(),
  code: z.string().optional(),
  errors: z.array(faultSchema).optional(),
  runId: z.string().optional(),
});
export type Problem = z.infer<typeof problemSchema>;

export function fieldPath(path: readonly PropertyKey[]): string {
  return path.map((key, at) => (typeof key === 'number' ? `[${key}]` : `${at ? '.' : ''}${String(key)}`)).join('');
}

export function describeFault({ field, message, fix, line }: Fault): string {
  const place = [line && `line ${line}`, field].filter(Boolean).join(', ');
  return [place && `${place}:`, message, fix].filter(Boolean).join(' ');
}

/** An `InvalidInput` whose message names the first few faults, for callers that show nothing else. */
export function invalidInput(faults: Fault[]): Refusal {
  const more = faults.length > 3 ? ` (and ${faults.length - 3} more)` : '';
  return new Refusal('InvalidInput', faults.slice(0, 3).map(describeFault).join('; ') + more, faults);
}

export function parseOrRefuse<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw invalidInput(result.error.issues.map(({ path, message }) => ({ field: fieldPath(path), message })));
}
