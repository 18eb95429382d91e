import { z } from 'zod';

const statusSchema = z.object({ message: z.string() });

/** What the API server said of a request, without the dump of headers that the client adds. */
export function reasonOf(error: unknown): string {
  const { body, message } = error as Error & { body?: unknown };
  try {
    return statusSchema.parse(typeof body === 'string' ? JSON.parse(body) : body).message;
  } catch {
    return message;
  }
}
