import type { Json } from '@warren/contracts';
import { z } from 'zod';

const partSchema = z.union([
  z.string(),
  // With `setAt` it stands for the value that the secret had then, and else for whatever value it has.
  z.object({ secret: z.string(), form: z.string(), setAt: z.string().optional() }),
]);
export type Part = z.infer<typeof partSchema>;

/** Where secrets were taken out of a value. It stands beside the value, so no payload can forge it. */
export const placementSchema = z.object({
  path: z.array(z.union([z.string(), z.int()])),
  parts: z.array(partSchema),
  /** What stood at the path, if it was not a text value. */
  was: z.enum(['number', 'key']).optional(),
});
export type Placement = z.infer<typeof placementSchema>;

/** A value that is safe to store and show. */
export interface Concealed {
  value: Json;
  secrets?: Placement[];
}
