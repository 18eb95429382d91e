// A stranger's program, which package.test.ts checks and runs against the installed package.
import { connectAmqp, defineJob, defineWorker, WorkerManager } from '@warren/messaging';
import { z } from 'zod';

export const divide = defineJob({
  name: 'maths-divide-v1.0.0',
  request: z.object({ a: z.number(), b: z.number() }),
  reply: z.number(),
  errors: { ByZero: z.object({ dividend: z.number() }), Busy: z.object({ retryInMs: z.number() }) },
});
export const shout = defineJob({ name: 'shout.v1', request: z.string(), reply: z.string() });
export const reset = defineJob({ name: 'reset.v1', request: z.null() });

export const calculator = defineWorker({
  name: 'calculator',
  start: async () => ({ jobs: 0 }),
  stop: ({ jobs }) => console.log(`stopped after ${jobs}`),
  authorize: (_job, { state }) => state.jobs < 100,
})
  .handle(divide, ({ a, b }, { state }) => {
    state.jobs++;
    if (b === 0) throw divide.error('ByZero', { dividend: a });
    return a / b;
  })
  .handleRaw(shout, (input) => (input.kind === 'parsed' ? input.value.toUpperCase() : `${input.bytes.length} bytes`))
  .handle(reset, (_, { state }) => {
    state.jobs = 0;
  });

const manager = new WorkerManager();
await manager.add(calculator);
console.log((await manager.send(divide, { a: 1, b: 4 })).toFixed(2), await manager.send(shout, 'hi'));
try {
  await manager.send(divide, { a: 7, b: 0 });
} catch (error) {
  if (divide.isError(error) && error.code === 'ByZero') console.log(error.details.dividend.toFixed(1));
}
await manager.stop();

if (process.env.AMQP_URL) {
  const bus = connectAmqp(process.env.AMQP_URL, { namespace: process.env.NAMESPACE });
  await bus.serve(calculator);
  console.log(await bus.call(divide, { a: 6, b: 3 }));
  await bus.close();
}
