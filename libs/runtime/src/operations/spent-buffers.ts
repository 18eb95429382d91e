import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const LOOK_EVERY_MS = 40;
const MOST_GROWTH_BYTES = 8 * 1024 * 1024;

type Collect = (options: { type: 'minor' }) => void;
let collect: Collect | undefined;

/** Node has no other way to the collector in a process that was started without a flag. */
function exposeCollector(): Collect {
  setFlagsFromString('--expose-gc');
  const exposed = runInNewContext('gc') as Collect;
  setFlagsFromString('--no-expose-gc');
  return exposed;
}

const outsideHeap = () => getHeapStatistics().external_memory;

/**
 * Each piece of a streamed file is a buffer outside the heap, and V8 lets some 70 MB of spent ones pile up before it
 * looks at them. This asks for a minor collection sooner. A process that streams nothing seldom gets one.
 */
export function collectSpentBuffers(): Disposable {
  let lowest = outsideHeap();
  return setInterval(() => {
    const now = outsideHeap();
    lowest = Math.min(lowest, now);
    if (now - lowest < MOST_GROWTH_BYTES) return;
    (collect ??= exposeCollector())({ type: 'minor' });
    // So that buffers which are still in use do not bring a collection every time.
    lowest += MOST_GROWTH_BYTES;
  }, LOOK_EVERY_MS).unref();
}
