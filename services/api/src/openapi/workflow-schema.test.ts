import { getWorkflowFileSchema, Refusal } from '@warren/contracts';
import { send, startApi } from '../test-support/api.ts';

let api;
beforeAll(async () => void (api = await startApi()));
afterAll(() => api.stop());

it("serves the executor's schema without a key, and keeps an answer but not a failure", async () => {
  const calls = await api.standIn(getWorkflowFileSchema, () => {
    if (calls.length === 1) throw new Refusal('Unavailable', 'Not yet.');
    return { title: 'Warren workflow' };
  });
  const get = () => send(api.url, { path: '/api/v1/workflows/schema.json' });

  expect((await get()).status).toBe(503);
  for (const reply of await Promise.all([get(), get(), get()])) {
    expect(reply).toMatchObject({ status: 200, json: { title: 'Warren workflow' } });
  }
  expect(calls).toHaveLength(2);
});
