import { type Json, listenerConfigSchemas as schemas, type ListenerType, parseOrRefuse } from '@warren/contracts';
import type { Listener, Surroundings } from './listener.ts';

type Open = (settings: Json, surroundings: Surroundings) => Promise<Listener>;

/** Each is loaded when it is first needed, since their libraries would slow every start. */
export const listenerKinds: Record<ListenerType, Open> = {
  async email(settings, surroundings) {
    const { EmailListener } = await import('./email/email-listener.ts');
    return new EmailListener(parseOrRefuse(schemas.email, settings), surroundings);
  },
  async rss(settings, surroundings) {
    const { FeedListener } = await import('./rss/feed-listener.ts');
    return new FeedListener(parseOrRefuse(schemas.rss, settings), surroundings);
  },
  async file(settings, surroundings) {
    const { FileListener } = await import('./file/file-listener.ts');
    return new FileListener(parseOrRefuse(schemas.file, settings), surroundings);
  },
  async sse(settings, surroundings) {
    const { StreamListener } = await import('./sse/stream-listener.ts');
    return new StreamListener(parseOrRefuse(schemas.sse, settings), surroundings);
  },
  async queue(settings, surroundings) {
    const { QueueListener } = await import('./queue/queue-listener.ts');
    return new QueueListener(parseOrRefuse(schemas.queue, settings), surroundings);
  },
};

export const listenerTypes = Object.keys(listenerKinds);
export const isListenerType = (type: string): type is ListenerType => Object.hasOwn(listenerKinds, type);
