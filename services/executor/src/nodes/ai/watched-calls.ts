import { randomUUID } from 'node:crypto';
import {
  INFERENCE_PULSE_MS,
  inferenceAbandoned,
  inferencePulse,
  type InferenceWatch,
  Refusal,
} from '@warren/contracts';
import type { Bus } from '@warren/messaging';

const SILENCE_MS = 5 * INFERENCE_PULSE_MS;

/** A model may take minutes. This ends a call sooner if its run is cancelled, or the gateway that has it dies. */
export class WatchedCalls {
  private readonly onPulse = new Map<string, () => void>();

  constructor(
    private readonly bus: Bus,
    private readonly silenceMs = SILENCE_MS,
  ) {}

  start(): Promise<void> {
    return this.bus.listen(inferencePulse, ({ callId }) => this.onPulse.get(callId)?.());
  }

  async make<Reply>(signal: AbortSignal, call: (watch: InferenceWatch) => Promise<Reply>): Promise<Reply> {
    signal.throwIfAborted();
    const callId = randomUUID();
    const { promise: givenUp, reject: giveUp } = Promise.withResolvers<never>();
    const abort = () => giveUp(signal.reason);
    // Silence counts from the start, since a gateway can die between taking a call and its first pulse.
    const silence = setTimeout(() => giveUp(new Refusal('Unavailable', 'The AI gateway went silent.')), this.silenceMs);
    this.onPulse.set(callId, () => silence.refresh());
    signal.addEventListener('abort', abort);
    try {
      return await Promise.race([call({ callId, address: this.bus.address }), givenUp]);
    } catch (error) {
      this.bus.notify(inferenceAbandoned, { callId });
      throw error;
    } finally {
      signal.removeEventListener('abort', abort);
      this.onPulse.delete(callId);
      clearTimeout(silence);
    }
  }
}
