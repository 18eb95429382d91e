import autocannon from 'autocannon';
import { type Contender, expectedReply, request } from './workload.ts';

export interface Sample {
  runsPerSecond: number;
  /** In milliseconds. */
  meanLatency: number;
  slowestPercent: number;
}

/** A figure counts only if every reply was right, and every run that was answered is stored. */
export async function measure(contender: Contender, connections: number, seconds: number): Promise<Sample> {
  const storedBefore = await contender.storedRuns();
  const result = await autocannon({
    url: contender.url,
    method: 'POST',
    headers: { 'content-type': 'application/json', ...contender.headers },
    body: request,
    expectBody: expectedReply,
    connections,
    duration: seconds,
  });
  const { errors, non2xx, mismatches, duration, latency, '2xx': answered } = result;
  if (errors + non2xx + mismatches > 0 || answered === 0) {
    throw new Error(`${contender.name}: ${errors} errors, ${non2xx} refusals and ${mismatches} wrong replies.`);
  }
  const stored = (await contender.storedRuns()) - storedBefore;
  if (stored < answered) throw new Error(`${contender.name} answered ${answered} runs, and stored only ${stored}.`);
  // Each connection always has one request open. The tool's own mean is of whole milliseconds.
  const meanLatency = (connections * duration * 1000) / answered;
  return { runsPerSecond: answered / duration, meanLatency, slowestPercent: latency.p99 };
}
