/** Serves one job, and ends. */
const WORKER = `
  import { connectAmqp, defineJob } from '@warren/messaging';
  import { z } from 'zod';
  const bus = connectAmqp(process.argv[1]);
  const { promise: served, resolve } = Promise.withResolvers();
  const job = defineJob({ name: 'double.v1', request: z.number(), reply: z.number(), durable: true });
  await bus.handle(job, (n) => (resolve(), n * 2));
  const timer = setTimeout(resolve, 60_000);
  await served;
  clearTimeout(timer);
  await bus.close();`;

/** `inImage` runs a command in a container of Warren's own image, which has the library. */
export async function expectWorkerToServe(warren, host, inImage) {
  const { body: credential } = await warren.api('POST', '/workers/credentials', { name: 'doubler' });
  expect(credential).toMatchObject({ url: expect.stringContaining(`@${host}/`) });
  const { id } = await warren.deploy({
    name: crypto.randomUUID(),
    trigger: { type: 'manual' },
    nodes: [{ id: 'double', type: 'worker-job', config: { job: 'double.v1', input: 21 } }],
  });
  const { runId } = (await warren.api('POST', `/workflows/${id}/runs`, { input: {} })).body;
  await inImage('env', '--chdir=/app', 'node', '--input-type=module', '--eval', WORKER, credential.url);
  expect(await warren.waitForRun(runId)).toMatchObject({ status: 'succeeded', nodes: { double: { output: 42 } } });
}
