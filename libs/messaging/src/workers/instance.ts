import { unavailable } from '../bus-error.ts';
import type { BusLogger } from '../bus-options.ts';
import type { RpcContract } from '../contracts.ts';
import { Limiter } from '../core/limiter.ts';
import type { Endpoint } from '../core/protocol.ts';
import type { JobContext } from '../jobs/job-context.ts';
import type { RunningWorker, Worker, WorkerContext } from './worker.ts';

/** Starts bringing an endpoint its jobs, and returns how to stop, which waits for the jobs that were taken. */
export type Attach = (endpoint: Endpoint, limiter: Limiter) => Promise<() => Promise<void>>;

/** The instances that one connection or manager runs. */
export class Instances {
  private readonly running = new Set<Promise<RunningWorker<unknown>>>();
  private isStopping = false;

  constructor(private readonly logger: BusLogger) {}

  async start<State, Jobs extends RpcContract>(worker: Worker<State, Jobs>, attach: Attach) {
    if (this.isStopping) throw unavailable(`It is too late to start ${worker.options.name}.`);
    const starting: Promise<RunningWorker<State>> = startInstance(worker, attach, () => this.running.delete(starting));
    this.running.add(starting);
    starting.catch(() => this.running.delete(starting));
    return starting;
  }

  /** One failing `stop` hook must not keep the others, or the connection, from closing. */
  async stopAll(): Promise<void> {
    this.isStopping = true;
    const report = (err: unknown) => this.logger.error({ err }, 'A worker failed to stop');
    const stop = (instance: RunningWorker<unknown>) => instance.stop().catch(report);
    await Promise.allSettled([...this.running].map((starting) => starting.then(stop)));
  }
}

async function startInstance<State, Jobs extends RpcContract>(
  worker: Worker<State, Jobs>,
  attach: Attach,
  onStopped: () => void,
): Promise<RunningWorker<State>> {
  const { options, routes } = worker;
  if (routes.length === 0) throw new RangeError(`${options.name} has no jobs. Use the worker that \`handle\` returns.`);
  const limiter = new Limiter(options.concurrency ?? 1);
  const state = (await options.start?.()) as State;

  const attempts = await Promise.allSettled(endpointsOf(worker, state).map((endpoint) => attach(endpoint, limiter)));
  async function finish(): Promise<void> {
    await Promise.all(attempts.flatMap((attempt) => (attempt.status === 'fulfilled' ? [attempt.value()] : [])));
    await options.stop?.(state);
  }
  const failed = attempts.find((attempt) => attempt.status === 'rejected');
  if (failed) {
    await finish();
    throw failed.reason;
  }
  let stopped: Promise<void> | undefined;
  return { state, stop: () => (stopped ??= finish().finally(onStopped)) };
}

function endpointsOf<State, Jobs extends RpcContract>({ options, routes }: Worker<State, Jobs>, state: State) {
  const { authorize } = options;
  return routes.map(({ job, isRaw, handler }): Endpoint => ({
    contract: job,
    isRaw,
    handler: (message, context) => handler(message, withState(context, state)),
    authorize: authorize && ((input, context) => authorize({ name: job.routingKey, input }, withState(context, state))),
  }));
}

const withState = <State>(context: JobContext, state: State): WorkerContext<State> => Object.assign(context, { state });
