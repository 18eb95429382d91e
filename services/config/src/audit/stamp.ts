import { idSchema, instantSchema } from '@warren/contracts';
import { z } from 'zod';

/** Who caused an event, and when. Every event has one, which makes the audit log a read model of the streams. */
export const stampSchema = z.object({
  id: idSchema,
  at: instantSchema,
  by: z.object({ organisationId: idSchema, userId: idSchema, keyId: idSchema, email: z.string() }).nullable(),
  requestId: z.string().nullable(),
});
export type Stamp = z.infer<typeof stampSchema>;

export const stampedEvent = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.object({ type: z.literal(type), stamp: stampSchema, ...shape });
