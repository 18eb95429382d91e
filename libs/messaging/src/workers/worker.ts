import type { ReplyOf, RequestOf, RpcContract } from '../contracts.ts';
import type { Input } from '../core/decoding.ts';
import type { JobContext } from '../jobs/job-context.ts';

type Eventually<Value> = Value | Promise<Value>;

export interface WorkerContext<State> extends JobContext {
  /** What `start` returned. All the jobs of one instance share it. */
  readonly state: State;
}

export interface WorkerOptions<State> {
  /** For log lines and errors. */
  name: string;
  /** The most jobs that one instance runs at once, of all its kinds together. The default is 1. */
  concurrency?: number;
  /** Runs before an instance takes its first job, and returns its state. */
  start?: () => Eventually<State>;
  /** Runs after an instance has finished its last job. */
  stop?: (state: NoInfer<State>) => unknown;
  /** Runs before each handler. Unless it returns `true`, the job is logged and dropped without a reply. */
  authorize?: (
    job: { name: string; input: Input<unknown> },
    context: WorkerContext<NoInfer<State>>,
  ) => Eventually<boolean>;
}

export type WorkerHandler<Message, Result, State> = (
  message: Message,
  context: WorkerContext<State>,
) => Eventually<Result>;

interface Route<State> {
  job: RpcContract;
  isRaw: boolean;
  handler: WorkerHandler<never, unknown, State>;
}

/** A kind of worker. Run instances of it with a connection's `serve`, or a manager's `add`. */
export class Worker<State = undefined, Jobs extends RpcContract = never> {
  constructor(
    readonly options: WorkerOptions<State>,
    readonly routes: readonly (Route<State> & { job: Jobs })[],
  ) {}

  /** Returns a worker that also serves `job`. A request that is not valid is answered with `InvalidInput`. */
  handle<Job extends RpcContract>(
    job: Job,
    handler: WorkerHandler<RequestOf<Job>, ReplyOf<Job>, State>,
  ): Worker<State, Jobs | Job> {
    return this.with({ job, isRaw: false, handler });
  }

  /** `handle` for a handler that gets every request, parsed or not. */
  handleRaw<Job extends RpcContract>(
    job: Job,
    handler: WorkerHandler<Input<RequestOf<Job>>, ReplyOf<Job>, State>,
  ): Worker<State, Jobs | Job> {
    return this.with({ job, isRaw: true, handler });
  }

  private with<Job extends RpcContract>(route: Route<State> & { job: Job }): Worker<State, Jobs | Job> {
    const { routingKey } = route.job;
    if (this.routes.some(({ job }) => job.routingKey === routingKey)) {
      throw new RangeError(`${this.options.name} handles ${routingKey} already.`);
    }
    return new Worker<State, Jobs | Job>(this.options, [...this.routes, route]);
  }
}

/** Declares a worker. Chain `handle` for each of its jobs. */
export const defineWorker = <State = undefined>(options: WorkerOptions<State>) => new Worker<State>(options, []);

export interface RunningWorker<State> {
  readonly state: State;
  /** Takes no more jobs, finishes those that it has taken, and runs the `stop` hook. */
  stop(): Promise<void>;
}
