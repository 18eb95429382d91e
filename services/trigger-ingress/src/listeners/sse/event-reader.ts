import { listenerLimits } from '@warren/contracts';
import { createParser } from 'eventsource-parser';

/** What a client keeps from one connection to the next. */
export interface Position {
  lastEventId: string;
  retry: number | null;
}

export interface StreamEvent extends Position {
  type: string;
  data: string;
  /** Whether it came with an id, as opposed to inheriting the last one. */
  hasOwnId: boolean;
}

/** Turns one connection's bytes into events, and steps over any that is past the limit. */
export class EventReader {
  readonly position: Position;
  // The parser takes off the one byte order mark that a stream may have.
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  private events: StreamEvent[] = [];
  private oversized = 0;
  private isSkipping = false;
  private isAtLineStart = true;
  private endedWithCr = false;

  private readonly parser = createParser({
    maxBufferSize: listenerLimits.eventLength,
    onId: (id) => (this.position.lastEventId = id),
    onRetry: (retry) => (this.position.retry = Math.min(retry, Number.MAX_SAFE_INTEGER)),
    onEvent: ({ event = 'message', data, id }) =>
      this.events.push({ ...this.position, type: event, data, hasOwnId: Boolean(id) }),
    onError: ({ type }) => {
      if (type !== 'max-buffer-size-exceeded') return;
      this.isSkipping = true;
      this.oversized++;
    },
  });

  constructor(start: Position) {
    this.position = { ...start };
  }

  /** The events that `chunk` completes, and how many it showed to be too large. */
  read(chunk: Uint8Array): { events: StreamEvent[]; oversized: number } {
    for (const piece of this.linesOf(chunk)) {
      const endsEvent = this.isAtLineStart && piece === '\n';
      this.isAtLineStart = piece.endsWith('\n');
      if (!this.isSkipping) this.parser.feed(piece);
      if (this.isSkipping && endsEvent) {
        this.parser.reset();
        this.isSkipping = false;
      }
    }
    const { events, oversized } = this;
    this.events = [];
    this.oversized = 0;
    return { events, oversized };
  }

  /** The parser gives up at its limit, so the end of that event has to be found here. The last line may be partial. */
  private linesOf(chunk: Uint8Array): string[] {
    const text = this.decoder.decode(chunk, { stream: true });
    if (text === '') return [];
    const rest = this.endedWithCr && text.startsWith('\n') ? text.slice(1) : text;
    this.endedWithCr = text.endsWith('\r');
    return rest.replace(/\r\n?/g, '\n').match(/[^\n]+\n?|\n/g) ?? [];
  }
}
