import { type ChatConfig, type Fault, type JsonObject } from '@warren/contracts';
import { z } from 'zod';
import { rejectInput } from '../../deliveries/rejection.ts';
import { valueAt } from '../../http/body-fields.ts';

const LONGEST_NAME = 500;

const textSchema = z
  .string({ error: ({ input }) => (input === undefined ? 'Is required.' : 'Must be text.') })
  .min(1, 'Must not be empty.');

/** Chat platforms often number their users and conversations. */
const nameSchema = z
  .union([z.string(), z.number(), z.bigint()], 'Must be text or a number.')
  .transform(String)
  .refine((text) => text.length <= LONGEST_NAME, `Must not be longer than ${LONGEST_NAME} characters.`)
  .transform((text) => (text === '' ? undefined : text))
  .optional();

export interface Message extends Partial<
  Record<'sessionId' | 'userId' | 'userName' | 'channel' | 'timestamp', string>
> {
  text: string;
}

export function readMessage(body: JsonObject, { messageField, sessionIdField }: ChatConfig): Message {
  const faults: Fault[] = [];
  function read(field: string, schema: z.ZodType<string | undefined>): string | undefined {
    const { data, error } = schema.safeParse(valueAt(body, field) ?? undefined);
    if (error) faults.push(...error.issues.map(({ message }) => ({ field, message })));
    return data;
  }
  const text = read(messageField, textSchema);
  const names = {
    sessionId: read(sessionIdField, nameSchema),
    userId: read('userId', nameSchema),
    userName: read('userName', nameSchema),
    channel: read('channel', nameSchema),
    timestamp: read('timestamp', nameSchema),
  };
  if (text === undefined || faults.length > 0) throw rejectInput(faults);
  return { text, ...names };
}
