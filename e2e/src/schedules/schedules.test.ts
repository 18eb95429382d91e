import { eventually, startStack } from '@warren/testing';
import { connectedTerminal } from '../cli/test-support/connected.ts';
import { ECHO } from '../cli/test-support/terminal.ts';
import { allRuns, inBothArrangements } from '../runs/test-support/stacks.ts';

const scheduled = (name, config, more = {}) => ({ name, trigger: { type: 'schedule', config }, nodes: ECHO, ...more });

inBothArrangements((layout) => {
  it('fires a slot by the real clock, once, across kill -9', async () => {
    const stack = await startStack({ ...layout, replicas: layout.replicas && { scheduler: 3 } });
    try {
      const { id } = await stack.deploy(scheduled('minutely', { intervalMinutes: 1 }));
      const [schedule] = (await stack.api('GET', `/schedules?workflow=${id}`)).body.items;
      await stack.restart('scheduler');
      const history = async () => (await stack.api('GET', `/schedules/${schedule.id}/firings`)).body.items;
      const first = { scheduledTime: schedule.nextFireAt, source: 'timer', runStatus: 'succeeded' };
      await eventually(async () => expect((await history()).at(-1)).toMatchObject(first), {
        timeoutMs: 90_000,
        everyMs: 500,
      });
      await stack.restart('scheduler');
      await stack.api('POST', `/workflows/${id}/disable`);
      await eventually(async () => {
        const firings = await history();
        expect((await allRuns(stack, id)).map((run) => run.id)).toEqual(firings.map(({ runId }) => runId));
        expect(new Set(firings.map(({ scheduledTime }) => scheduledTime)).size).toBe(firings.length);
      });
      expect((await stack.api('GET', `/workflows/${id}/health`)).body).toMatchObject({
        status: 'disabled',
        lastSuccessAt: expect.any(String),
      });
    } finally {
      await stack.stop();
    }
  }, 240_000);
});

describe('by hand', () => {
  let stack, terminal;
  connectedTerminal((given) => ({ stack, terminal } = given));

  it('previews, and names what it cannot read', async () => {
    const request = {
      schedule: 'every weekday at 9am',
      timezone: 'America/New_York',
      from: '2027-03-12T00:00:00Z',
      count: 2,
    };
    expect((await stack.api('POST', '/schedules/preview', request)).body).toEqual({
      cron: '0 9 * * 1-5',
      display: 'Every weekday at 9am (America/New_York)',
      next: ['2027-03-12T14:00:00.000Z', '2027-03-15T13:00:00.000Z'],
    });
    const refused = await stack.api('POST', '/schedules/preview', { schedule: '0 0 30 2 *', timezone: 'Nowhere' });
    expect(refused).toMatchObject({ status: 400, body: { errors: [{ field: 'schedule' }, { field: 'timezone' }] } });
    expect(await terminal.warren(['schedules', 'preview', 'now and then'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('every 15 minutes'),
    });
  });

  it('lists, pauses, fires and backfills one of several schedules', async () => {
    const schedules = [
      { name: 'weekly', schedule: '@weekly' },
      { name: 'yearly', schedule: '@yearly', maxConcurrent: 1 },
    ];
    await stack.deploy({ name: 'two', trigger: { type: 'manual' }, schedules, nodes: ECHO });
    expect(await terminal.warren(['schedules', 'fire', 'two'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('weekly, yearly'),
    });
    expect(await terminal.json(['schedules', 'disable', 'two', 'yearly'])).toMatchObject({
      enabled: false,
      nextFireAt: null,
    });
    expect(await terminal.json(['schedules', 'fire', 'two', 'yearly', '--wait'])).toMatchObject({
      status: 'succeeded',
    });
    const { runIds } = await terminal.json([
      'schedules',
      'backfill',
      'two',
      'yearly',
      '--from',
      '2020-01-01',
      '--to',
      '2022-12-31',
    ]);
    const runs = await Promise.all(runIds.map((runId) => stack.waitForRun(runId)));
    expect(runs.map(({ trigger }) => trigger.execution_context.date)).toEqual([
      '2020-01-01',
      '2021-01-01',
      '2022-01-01',
    ]);
    expect((await terminal.json(['schedules', 'history', 'two', 'yearly'])).items.map(({ source }) => source)).toEqual([
      'manual',
      'backfill',
      'backfill',
      'backfill',
    ]);
    expect((await terminal.warren(['schedules', 'list', 'two'])).stdout).toMatch(/two +yearly .* disabled +4 /);
  });

  it('needs a task for a workflow that prompts, and will not enable its schedule', async () => {
    await stack.deploy(scheduled('asks', { schedule: '@daily', enabled: false }, { promptForTaskDescription: true }));
    expect(await terminal.warren(['run', 'asks'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--task'),
    });
    expect((await terminal.json(['run', 'asks', '--task', 'Sum it up', '--wait'])).trigger.taskDescription).toBe(
      'Sum it up',
    );
    expect((await terminal.warren(['schedules', 'enable', 'asks'])).stderr).toContain(
      "Cannot enable trigger: workflow requires user input before starting. Disable 'Prompt for task description' first.",
    );
  });
});
