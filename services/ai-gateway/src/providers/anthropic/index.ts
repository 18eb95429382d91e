import type { ChatRequest } from '@warren/contracts';
import { unsupported } from '../failure.ts';
import { type Line, type Post, type Provider, withoutEndSlash } from '../provider.ts';
import { blankStopsOf, cutStream } from './blank-stops.ts';
import { readMessage } from './reply.ts';
import { anthropicRequest, wantsJson } from './request.ts';
import { readEvents } from './stream.ts';

/** The next version refuses `temperature` and `top_p` for every model. */
const API_VERSION = '2023-06-01';

async function post(line: Line, request: ChatRequest, stream?: true): Promise<Post> {
  const { baseUrl = 'https://api.anthropic.com', apiKey } = line.target;
  const { body, amend } = await anthropicRequest(request, line);
  return {
    url: `${withoutEndSlash(baseUrl).replace(/\/v1$/, '')}/v1/messages`,
    headers: { 'anthropic-version': API_VERSION, ...(apiKey && { 'x-api-key': apiKey }) },
    body: { ...body, stream },
    amend,
  };
}

export const anthropic: Provider = {
  chat: {
    async whole(line, request) {
      const stops = blankStopsOf(request);
      return readMessage(await line.json(await post(line, request)), wantsJson(request), stops);
    },
    async *stream(line, request) {
      const stops = blankStopsOf(request);
      const drafts = readEvents(line.events(await post(line, request, true)));
      yield* stops.length > 0 ? cutStream(stops, drafts) : drafts;
    },
  },
  embed: () => Promise.reject(unsupported('model', 'Anthropic has no embeddings. Use a model of another provider.')),
};
