import { StringDecoder } from 'node:string_decoder';
import { createParser } from 'eventsource-parser';
import { nonsense } from '../providers/failure.ts';

export const MOST_EVENT_CHARACTERS = 16 * 1024 * 1024;

/** Gives the data of the events that each piece of a stream completes. `undefined` is the stream's end. */
export function eventSplitter(): (bytes: Buffer | undefined) => string[] {
  const decoder = new StringDecoder();
  const found: string[] = [];
  const parser = createParser({
    maxBufferSize: MOST_EVENT_CHARACTERS,
    onEvent: ({ data }) => found.push(data),
    onError({ type }) {
      if (type === 'max-buffer-size-exceeded')
        throw nonsense(`has an event of over ${MOST_EVENT_CHARACTERS} characters`);
    },
  });
  return (bytes) => {
    // Some servers leave out the blank line after their last event.
    parser.feed(bytes ? decoder.write(bytes) : '\n\n');
    return found.splice(0).filter(Boolean);
  };
}
