import { ROOT, run } from './commands.ts';

const BUNDLE_WORKER = `
  import { build } from 'rolldown';
  const options = { input: 'e2e/src/test-support/doubler.js', platform: 'node', tsconfig: false, write: false };
  console.log((await build({ ...options, output: { codeSplitting: false } })).output[0].code);`;

/** `inImage(command, input)` runs a command in a container of Warren's own image, which has Node and no packages. */
export async function expectWorkerToServe(warren, host, inImage) {
  const { body: credential } = await warren.api('POST', '/workers/credentials', { name: 'doubler' });
  expect(credential).toMatchObject({ url: expect.stringContaining(`@${host}/`) });
  const { id } = await warren.deploy({
    name: crypto.randomUUID(),
    trigger: { type: 'manual' },
    nodes: [{ id: 'double', type: 'worker-job', config: { job: 'double.v1', input: 21 } }],
  });
  const { runId } = (await warren.api('POST', `/workflows/${id}/runs`, { input: {} })).body;
  const worker = await run(process.execPath, ['--input-type=module', '--eval', BUNDLE_WORKER], { cwd: ROOT });
  await inImage(['node', '--input-type=module', '-', credential.url], worker);
  expect(await warren.waitForRun(runId)).toMatchObject({ status: 'succeeded', nodes: { double: { output: 42 } } });
}
