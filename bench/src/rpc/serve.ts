// One contender's worker, in a process of its own.
import { z } from 'zod';
import { nest } from './nest.ts';
import { warren } from './warren.ts';
import { durabilitySchema } from './workload.ts';

const { name, ...setting } = z
  .object({ name: z.enum(['Warren', 'NestJS']), url: z.string(), namespace: z.string(), durability: durabilitySchema })
  .parse(JSON.parse(process.env.SETTING ?? ''));

process.once('disconnect', () => process.exit());
const contenders = { Warren: warren, NestJS: nest };
await contenders[name].serve(setting);
process.send?.('ready');
