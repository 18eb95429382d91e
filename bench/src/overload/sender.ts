import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 60_000;
const TICK_MS = 5;
/** Keeps the sender itself within its file descriptors. Past this, requests wait in it. */
const MOST_SOCKETS = 8000;

export interface Target {
  url: string;
  method: 'GET' | 'POST';
  headers?: Record<string, string>;
  body?: string;
}

export interface Answer {
  /** 0 if none came. */
  status: number;
  hasRetryAfter: boolean;
  runId?: string;
  /** From when the request was due, so that a sender which is held up hides no delay. */
  ms: number;
}

export function send({ url, method, headers, body }: Target, agent: Agent, dueAt = performance.now()): Promise<Answer> {
  return new Promise((resolve) => {
    const fail = () => resolve({ status: 0, hasRetryAfter: false, ms: performance.now() - dueAt });
    const sent = request(url, { method, headers, agent, timeout: PATIENCE_MS }, (response) => {
      const { 'retry-after': retryAfter, 'x-warren-run-id': runId } = response.headers;
      const answer = {
        status: response.statusCode ?? 0,
        hasRetryAfter: Number(retryAfter) > 0,
        runId: runId?.toString(),
      };
      response.on('error', fail).on('end', () => resolve({ ...answer, ms: performance.now() - dueAt }));
      response.resume();
    });
    sent.on('timeout', () => sent.destroy());
    sent.on('error', fail).end(body);
  });
}

/** An open loop: it sends by the clock, whatever comes back, and ignores `Retry-After`. */
export async function offer(
  target: Target,
  { perSecond, seconds, keepAlive }: { perSecond: number; seconds: number; keepAlive: boolean },
): Promise<{ answers: Answer[]; perSecond: number }> {
  const agent = new Agent({ keepAlive, maxSockets: MOST_SOCKETS, maxFreeSockets: MOST_SOCKETS });
  const answers: Promise<Answer>[] = [];
  const startedAt = performance.now();
  const nextDueAt = () => startedAt + (answers.length * 1000) / perSecond;
  while (answers.length < perSecond * seconds) {
    if (nextDueAt() > performance.now()) await sleep(TICK_MS);
    else answers.push(send(target, agent, nextDueAt()));
  }
  const reached = (answers.length * 1000) / (performance.now() - startedAt);
  try {
    return { answers: await Promise.all(answers), perSecond: reached };
  } finally {
    agent.destroy();
  }
}
