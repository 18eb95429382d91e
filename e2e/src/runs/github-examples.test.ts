import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import { sign } from '@octokit/webhooks-methods';
import { eventually, startStack } from '@warren/testing';
import { allRuns, inBothArrangements, inParallel, SECRET, webhookTrigger } from './test-support/stacks.ts';

const deliveries = createRequire(import.meta.url)('@octokit/webhooks-examples').flatMap(({ name, examples }) =>
  examples.map((payload) => ({ event: name, body: JSON.stringify(payload) })),
);

inBothArrangements((layout) => {
  let stack;
  beforeAll(async () => {
    stack = await startStack(layout);
  }, 120_000);
  afterAll(() => stack?.stop());

  it("makes exactly one run of each of GitHub's example payloads, sent twice", async () => {
    const workflow = await stack.deploy({
      name: 'github',
      trigger: webhookTrigger({ provider: 'github' }),
      nodes: [
        {
          id: 'seen',
          type: 'set',
          config: { values: { event: '{{ trigger.event_type }}', body: '{{ trigger.body }}' } },
        },
      ],
    });
    const { pathname } = new URL(workflow.url);

    const runIds = await inParallel(deliveries, async ({ event, body }) => {
      const headers = {
        'content-type': 'application/json',
        'x-github-event': event,
        'x-github-delivery': randomUUID(),
        'x-hub-signature-256': await sign(SECRET, body),
      };
      // At the same moment, through the api and straight to a replica.
      const [first, second] = await Promise.all(
        [stack.url, stack.ingressUrls.at(-1)].map(async (origin) => {
          const response = await fetch(origin + pathname, { method: 'POST', headers, body });
          return { status: response.status, ...(await response.json()) };
        }),
      );
      expect(first).toMatchObject({ status: 202, runId: expect.any(String) });
      expect(second).toMatchObject({ status: 202, runId: first.runId });
      return first.runId;
    });

    expect(new Set(runIds).size).toBe(deliveries.length);
    expect(deliveries.length).toBeGreaterThan(300);
    await eventually(async () =>
      expect((await allRuns(stack, workflow.id)).map(({ id }) => id).sort()).toEqual(runIds.toSorted()),
    );
    await inParallel(deliveries, async ({ event, body }, at) => {
      const { nodes } = await stack.waitForRun(runIds[at]);
      expect(nodes.seen.output).toEqual({ event, body: JSON.parse(body) });
    });
  }, 180_000);
});
