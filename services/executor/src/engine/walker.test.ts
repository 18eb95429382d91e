import { hasEnded, parseJson, stringifyJson } from '@warren/contracts';
import fc from 'fast-check';
import { runEventSchema } from '../runs/run-events.ts';
import { evolveRun, initialRun } from '../runs/run-state.ts';
import { conditional, http, loop, set, wait } from '../test-support/executor.ts';
import { readWorkflowFile } from '../workflow-file/read-workflow-file.ts';
import { Walker } from './walker.ts';

const ID = '0193f0a0-0000-7000-8000-000000000000';
const ITEMS = [0, 1, 2];

/** A graph whose nodes name earlier ones by position. `holds` is a condition's result, or whether a call succeeds. */
const { graph: graphs } = fc.letrec((tie) => {
  const node = (kinds, body) =>
    fc.record({
      kind: fc.constantFrom(...kinds),
      holds: fc.boolean(),
      inputs: fc.array(fc.record({ from: fc.nat(), port: fc.nat() }), { minLength: 1, maxLength: 3 }),
      concurrency: fc.integer({ min: 1, max: 2 }),
      body,
    });
  const plain = ['set', 'conditional', 'http', 'wait'];
  return {
    graph: fc.array(node([...plain, 'loop'], tie('outer')), { minLength: 1, maxLength: 8 }),
    outer: fc.array(node([...plain, 'loop'], tie('inner')), { minLength: 1, maxLength: 3 }),
    inner: fc.array(node(plain, fc.constant([])), { minLength: 1, maxLength: 2 }),
  };
});

function named(specs, start = 'trigger') {
  const idOf = (at) => `${start}_${at}`;
  return specs.map((spec, at) => ({
    ...spec,
    id: idOf(at),
    body: spec.kind === 'loop' ? named(spec.body, idOf(at)) : [],
    inputs: spec.inputs.map(({ from, port }) => {
      const source = from % (at + 1);
      if (source === at) return { id: start, isStart: true };
      const ports = { conditional: ['true', 'false', undefined], set: [undefined] }[specs[source].kind];
      const choices = ports ?? [undefined, 'error'];
      return { id: idOf(source), port: choices[port % choices.length] };
    }),
  }));
}

// In reverse, so that the order of the file is no help.
const nodesOf = (specs) =>
  specs.toReversed().map(({ id, kind, holds, inputs, concurrency, body }) => {
    const fields = { after: inputs.map((input) => [input.id, input.port].filter(Boolean).join('.')) };
    if (kind === 'loop') return loop(id, { items: ITEMS, concurrency }, nodesOf(body), fields);
    if (kind === 'http') return http(id, `http://host/${holds ? 200 : 500}`, { ...fields, retry: { attempts: 2 } });
    if (kind === 'wait') return wait(id, 60, fields);
    return kind === 'set' ? set(id, 1, fields) : conditional(id, holds, fields);
  });

/** What the documentation promises, worked out with no regard to order. It gives nothing if the graph fails. */
function expectedStatuses(specs, prefix = '') {
  const statuses = {};
  for (const { id, kind, holds, inputs, body } of specs) {
    const isTaken = (input) => {
      const status = statuses[prefix + input.id];
      if (input.isStart || input.port === 'error') return input.isStart || status === 'failed';
      const chosen = String(specs.find((spec) => spec.id === input.id)?.holds);
      return status === 'succeeded' && [undefined, chosen].includes(input.port);
    };
    if (!inputs.some(isTaken)) {
      statuses[prefix + id] = 'skipped';
      continue;
    }
    const items = kind === 'loop' ? ITEMS.map((index) => expectedStatuses(body, `${prefix}${id}[${index}].`)) : [];
    const fails = (kind === 'http' && !holds) || items.includes(undefined);
    const isGuarded = specs.some((spec) => spec.inputs.some((input) => input.id === id && input.port === 'error'));
    if (fails && !isGuarded) return undefined;
    Object.assign(statuses, ...(fails ? [] : items), { [prefix + id]: fails ? 'failed' : 'succeeded' });
  }
  return statuses;
}

/** Drives a run as a replica would, but with effects that come back in any order, short turns and crashes. */
class Simulation {
  stored = [];
  /** Each call that was made: its step, its key, and whether the step had already succeeded in the stored events. */
  calls = [];
  isServerMended = false;
  clock = Date.now();

  constructor(specs, dice) {
    const source = JSON.stringify({ name: 'random', trigger: { type: 'manual' }, nodes: nodesOf(specs) });
    this.workflow = readWorkflowFile(source).file.workflow;
    this.roll = (sides) => dice.next().value % sides;
    this.store({ type: 'RunCreated', organisationId: ID, workflowId: ID, workflowVersion: 1, trigger: {} });
  }

  store(event) {
    this.stored.push(stringifyJson({ at: new Date(this.clock).toISOString(), ...event }));
  }

  replay() {
    return this.stored.map((text) => runEventSchema.parse(parseJson(text))).reduce(evolveRun, initialRun());
  }

  async toEnd() {
    this.store({ type: 'RunStarted', holder: ID });
    for (let crashes = 0; !hasEnded(this.replay().status); crashes++) await this.live(crashes < 3);
    return this.replay();
  }

  async live(mayCrash) {
    const run = this.replay();
    const walker = new Walker(ID, run, this.workflow);
    const inFlight = new Map();
    while (!hasEnded(run.status)) {
      let steps = 1 + this.roll(6);
      const environment = { secrets: {}, vars: {} };
      const plan = walker.walk({
        now: new Date(this.clock),
        environment,
        inFlight,
        signalled: new Set(),
        hasTime: () => steps-- > 0,
      });
      if (mayCrash && this.roll(10) === 0) return;
      for (const event of walker.takeEvents()) this.store(event);
      for (const effect of plan.effects) inFlight.set(effect.step, await this.perform(effect));
      const [step, outcome] = [...inFlight][this.roll(inFlight.size + 1)] ?? [];
      if (outcome) {
        inFlight.delete(step);
        walker.recordOutcome(outcome);
      } else if (plan.wakeAt < Infinity) this.clock = Math.max(this.clock, plan.wakeAt);
      else if (inFlight.size === 0 && !hasEnded(run.status)) throw new Error('The run is stuck.');
    }
  }

  perform({ step, perform }) {
    const request = async ({ url, headers }) => {
      const isRepeat = this.replay().steps.get(step)?.status !== 'running';
      this.calls.push({ step, key: headers['idempotency-key'], isRepeat });
      return { status: this.isServerMended ? 200 : Number(url.pathname.slice(1)), headers: {}, body: Buffer.alloc(0) };
    };
    return perform({ egress: { request }, blobs: { open: async () => undefined } }, new AbortController().signal);
  }

  /** The steps that have events after the one that settled them. */
  get disturbed() {
    const settled = new Set();
    return this.stored.map(parseJson).filter(({ type, step, isHandled }) => {
      const was = settled.has(step);
      if (type === 'StepSucceeded' || type === 'StepSkipped' || isHandled) settled.add(step);
      return was;
    });
  }
}

const forAnyRun = (check) =>
  fc.assert(
    fc.asyncProperty(graphs, fc.infiniteStream(fc.noBias(fc.nat())), (specs, dice) =>
      check(named(specs), new Simulation(named(specs), dice)),
    ),
    { seed: 20261219, numRuns: 150, endOnFailure: true },
  );

it('ends as the graph dictates, in whatever order effects return and wherever it crashes', async () => {
  const endings = new Set();
  await forAnyRun(async (specs, simulation) => {
    const run = await simulation.toEnd();
    const expected = expectedStatuses(specs);
    endings.add(run.status);
    expect(run.status).toBe(expected ? 'succeeded' : 'failed');
    expect(Object.fromEntries([...run.steps].map(([key, { status }]) => [key, status]))).toMatchObject(expected ?? {});
    expect([...run.open]).toEqual([]);
  });
  expect(endings).toEqual(new Set(['succeeded', 'failed']));
});

it('never repeats a finished step, and gives each step one key, across crashes and a retry of the run', async () => {
  await forAnyRun(async (_, simulation) => {
    if ((await simulation.toEnd()).status === 'failed') {
      simulation.isServerMended = true;
      simulation.store({ type: 'RunRetried', by: ID });
      await simulation.toEnd();
    }
    const { calls } = simulation;
    const count = (values) => new Set(values).size;
    expect(simulation.replay().status).toBe('succeeded');
    expect(simulation.disturbed).toEqual([]);
    expect(calls.filter(({ isRepeat }) => isRepeat)).toEqual([]);
    expect(count(calls.map(({ key }) => key))).toBe(count(calls.map(({ step }) => step)));
    expect(count(calls.map(({ step, key }) => step + key))).toBe(count(calls.map(({ step }) => step)));
  });
});
