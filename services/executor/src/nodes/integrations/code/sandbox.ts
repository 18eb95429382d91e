// Worker threads load this file straight from its source in tests, so it imports no other package of the workspace.
import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import release from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSSyncVariant,
} from 'quickjs-emscripten-core';
import { BoundedMemory } from './bounded-memory.ts';
import type { Ending, Job, Limit, Report, Thrown } from './job.ts';
import { LatestLines } from './latest-lines.ts';
import { PRELUDE } from './prelude.ts';

declare const WebAssembly: { compile(bytes: Uint8Array): Promise<object> };

const STACK_BYTES = 1024 * 1024;
const JOBS_BETWEEN_CHECKS = 1000;
const BLOATED_BYTES = 32 * 1024 * 1024;
const MOST_THROWN_LENGTH = 200_000;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

const wasmModule = await WebAssembly.compile(
  await readFile(new URL(import.meta.resolve('@jitl/quickjs-wasmfile-release-sync/wasm'))),
);

function markIntegers(json: string, mark: string): string {
  if (!/\d{16}/.test(json)) return json;
  const isLarge = (token: string) => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  return json.replace(STRING_OR_NUMBER, (token) => (isLarge(token) ? `"${mark}${token}"` : token));
}

const ended = (message: string, limit?: Limit): Ending => ({ thrown: { message, stack: '' }, limit });

/** One run of one job. Nothing in it is freed by hand, because its whole WebAssembly instance is dropped afterwards. */
class Run {
  readonly logs = new LatestLines();
  isLate = false;
  private readonly context: QuickJSContext;
  private readonly job: Job;
  private readonly deadline: number;

  constructor(context: QuickJSContext, job: Job) {
    this.context = context;
    this.job = job;
    this.deadline = performance.now() + job.timeoutMs;
    context.runtime.setMaxStackSize(STACK_BYTES);
    context.runtime.setInterruptHandler(() => this.checkTime());
  }

  toEnd(): Ending {
    const { context, job } = this;
    const prelude = this.loadPrelude();
    const failed = (thrown: QuickJSHandle): Ending => {
      const text = context.callFunction(context.getProp(prelude, 'describe'), context.undefined, thrown);
      if (text.error) return ended('The code threw a value that cannot be shown');
      const { message, stack } = JSON.parse(context.getString(text.value)) as Thrown;
      return { thrown: { message: message.slice(0, MOST_THROWN_LENGTH), stack: stack.slice(0, MOST_THROWN_LENGTH) } };
    };

    const body = context.evalCode(`(async function () {\n${job.code}\n})`, 'code', { type: 'global' });
    if (body.error) return failed(body.error);
    const promise = context.callFunction(context.getProp(prelude, 'run'), context.undefined, body.value);
    if (promise.error) return failed(promise.error);
    for (;;) {
      const state = context.getPromiseState(promise.value);
      if (state.type === 'rejected') return failed(state.error);
      if (state.type === 'fulfilled') return this.outputOf(state.value);
      if (!context.runtime.hasPendingJob() || this.checkTime())
        return ended('The code awaits a promise that nothing can settle');
      context.runtime.executePendingJobs(JOBS_BETWEEN_CHECKS);
    }
  }

  private checkTime(): boolean {
    return (this.isLate ||= performance.now() > this.deadline);
  }

  private outputOf(text: QuickJSHandle): Ending {
    const length = this.context.getNumber(this.context.getProp(text, 'length'));
    return length > this.job.mostOutputLength ? ended('', 'output') : { output: this.context.getString(text) };
  }

  private loadPrelude(): QuickJSHandle {
    const { context, job } = this;
    const mark = randomUUID();
    const expose = (work: (text: string) => string) =>
      context.newFunction('', (text) => context.newString(work(context.getString(text))));
    // Text that may hold NUL or half of a surrogate pair crosses as JSON, which escapes them.
    const given = [
      context.newString(JSON.stringify({ names: [...job.values.keys()], nodeIds: job.nodeIds, mark })),
      expose((name) => markIntegers(job.values.get(name) ?? job.input, mark)),
      expose((json) => JSON.stringify(markIntegers(JSON.parse(json) as string, mark))),
      expose((json) => {
        this.logs.add(JSON.parse(json) as string);
        return '';
      }),
    ];
    return context.callFunction(context.evalCode(PRELUDE, 'prelude').unwrap(), context.undefined, given).unwrap();
  }
}

function limitMet(run: Run, memory: BoundedMemory, { message }: Thrown): Limit | undefined {
  if (memory.isExhausted || /^InternalError: (?:out of memory|string too long)/.test(message)) return 'memory';
  if (run.isLate) return 'time';
  return /^\w+Error: (?:stack overflow|Maximum call stack size exceeded)$/.test(message) ? 'stack' : undefined;
}

export async function runJob(job: Job): Promise<Report> {
  const memory = new BoundedMemory(job.memoryMb);
  const variant = newVariant(release as unknown as QuickJSSyncVariant, { wasmModule, wasmMemory: memory });
  const run = new Run((await newQuickJSWASMModuleFromVariant(variant)).newContext(), job);
  let ending: Ending;
  try {
    ending = run.toEnd();
  } catch (error) {
    // QuickJS itself gave up, as it may when its memory or the thread's stack runs out.
    ending = ended(String(error));
  }
  // Code that catches such an error has gone on with a part of its work undone.
  if ('output' in ending && (memory.isExhausted || run.isLate)) ending = ended('');
  if ('thrown' in ending) ending.limit ??= limitMet(run, memory, ending.thrown);
  return { ending, logs: run.logs.all(), isBloated: memory.buffer.byteLength > BLOATED_BYTES };
}
