// Runs in a pod, and so reaches Warren through its Service. It sends signed deliveries until its input ends, each until
// it is accepted, and prints every answer as a line of JSON.
import { createHmac, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';

const [url, secret] = process.argv.slice(1);
const SENDERS = 4;
const PAUSE_MS = 150;

const body = '{"n": 21}';
const signature = createHmac('sha256', secret).update(body).digest('hex');

async function attempt(key) {
  const headers = { 'content-type': 'application/json', 'x-webhook-signature': signature, 'idempotency-key': key };
  try {
    const response = await fetch(url, { method: 'POST', headers, body, signal: AbortSignal.timeout(30_000) });
    return { status: response.status, ...(await response.json()) };
  } catch (error) {
    return { status: 'no answer', detail: String(error.cause ?? error) };
  }
}

async function sendSteadily() {
  let key;
  while (key || !process.stdin.readableEnded) {
    key ??= randomUUID();
    const answer = await attempt(key);
    console.log(JSON.stringify(answer));
    if (answer.status === 202) key = undefined;
    await sleep(PAUSE_MS);
  }
}

process.stdin.resume();
await Promise.all(Array.from({ length: SENDERS }, sendSteadily));
