import { environmentNameSchema } from '@warren/contracts';
import { z } from 'zod';
import { fieldFault, readAll } from '../api/index.ts';

/** The API would replace a secret or variable of the same name without a word. */
export async function requireNewName(list: '/secrets' | '/variables', name: string): Promise<void> {
  const fault = environmentNameSchema.safeParse(name).error?.issues[0]?.message;
  if (fault) throw fieldFault('name', fault);
  const existing = await readAll(list, z.object({ name: z.string() }));
  if (existing.some((item) => item.name === name)) throw fieldFault('name', 'This name is taken. Choose another.');
}
