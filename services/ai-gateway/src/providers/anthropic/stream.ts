import { stringifyJson } from '@warren/contracts';
import { z } from 'zod';
import { readReply } from '../failure.ts';
import { DONE, type DraftMessage, type DraftStream } from '../replies/draft.ts';
import {
  blockSchema,
  callIdOf,
  type Counts,
  countsSchema,
  finishOf,
  headSchema,
  knownTypes,
  type Thought,
  usageOf,
} from './reply.ts';

const index = z.int().default(0);
const deltaSchema = knownTypes([
  z.object({ type: z.literal('text_delta'), text: z.string() }),
  z.object({ type: z.literal('input_json_delta'), partial_json: z.string() }),
  z.object({ type: z.literal('thinking_delta'), thinking: z.string() }),
  z.object({ type: z.literal('signature_delta'), signature: z.string() }),
]);
const eventSchema = knownTypes([
  z.object({ type: z.literal('message_start'), message: headSchema }),
  z.object({ type: z.literal('content_block_start'), index, content_block: blockSchema }),
  z.object({ type: z.literal('content_block_delta'), index, delta: deltaSchema }),
  z.object({ type: z.literal('content_block_stop'), index }),
  z.object({
    type: z.literal('message_delta'),
    delta: z.object({ stop_reason: z.string().nullish() }),
    usage: countsSchema,
  }),
  z.object({ type: z.literal('message_stop') }),
]);

/** Turns the events of content blocks into deltas. */
class Blocks {
  private readonly thoughts: Thought[] = [];
  /** For each open call, its arguments unless a delta brings them. */
  private readonly calls = new Map<number, string>();

  start(index: number, block: z.infer<typeof blockSchema>): DraftMessage | undefined {
    if (!block) return undefined;
    if (block.type === 'text') return { content: block.text };
    if (block.type !== 'tool_use') {
      this.thoughts.push(block);
      return {};
    }
    this.calls.set(index, stringifyJson(block.input));
    const id = callIdOf(block.id, this.thoughts.splice(0));
    return { tool_calls: [{ index, id, function: { name: block.name } }] };
  }

  extend(index: number, delta: z.infer<typeof deltaSchema>): DraftMessage | undefined {
    const thought = this.thoughts.at(-1);
    switch (delta?.type) {
      case 'text_delta':
        return { content: delta.text };
      case 'input_json_delta':
        if (!this.calls.has(index) || delta.partial_json === '') return undefined;
        this.calls.set(index, '');
        return { tool_calls: [{ index, function: { arguments: delta.partial_json } }] };
      case 'thinking_delta':
        if (thought?.type === 'thinking') thought.thinking += delta.thinking;
        return { reasoning_content: delta.thinking };
      case 'signature_delta':
        if (thought?.type === 'thinking') thought.signature = delta.signature;
        return undefined;
      case undefined:
        return undefined;
    }
  }

  stop(index: number): DraftMessage | undefined {
    const unsent = this.calls.get(index);
    this.calls.delete(index);
    return unsent ? { tool_calls: [{ index, function: { arguments: unsent } }] } : undefined;
  }
}

/** The final counts replace the first ones, but may leave some out. */
const merged = (first: Counts, final: Counts): Counts => ({
  ...first,
  ...Object.fromEntries(Object.entries<number | undefined>(final ?? {}).filter(([, count]) => count !== undefined)),
});

/** `message_start` gives no chunk, so that an overload right after it can still be retried. */
export async function* readEvents(events: AsyncIterable<unknown>): DraftStream {
  const blocks = new Blocks();
  let head: z.infer<typeof headSchema> = {};
  for await (const data of events) {
    const event = data === DONE ? undefined : readReply(eventSchema, data);
    const { id, model } = head;
    let delta: DraftMessage | undefined;
    switch (event?.type) {
      case 'message_start':
        head = event.message;
        break;
      case 'content_block_start':
        delta = blocks.start(event.index, event.content_block);
        break;
      case 'content_block_delta':
        delta = blocks.extend(event.index, event.delta);
        break;
      case 'content_block_stop':
        delta = blocks.stop(event.index);
        break;
      case 'message_delta': {
        const { stop_reason: reason } = event.delta;
        const choices = reason ? [{ delta: {}, finish_reason: finishOf(reason) }] : [];
        yield { id, model, choices, usage: usageOf(merged(head.usage, event.usage)) };
        break;
      }
      case 'message_stop':
        yield DONE;
        break;
      case undefined:
    }
    if (delta) yield { id, model, choices: [{ delta }] };
  }
}
