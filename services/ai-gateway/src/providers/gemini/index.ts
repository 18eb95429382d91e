import { type EmbeddingsRequest, listOf } from '@warren/contracts';
import { z } from 'zod';
import { badRequest, readReply, unsupported } from '../failure.ts';
import { type Body, type Line, type Post, type Provider, withoutEndSlash } from '../provider.ts';
import { ifValid, tokensSchema } from '../replies/draft.ts';
import { floatsSchema, type Vectors } from '../replies/embeddings.ts';
import { readEvents, responseReader } from './reply.ts';
import { geminiRequest } from './request.ts';

const BATCH_SIZE = 100;
/** OpenAI's limit, which here bounds the number of batches. */
const MOST_INPUTS = 2048;

const embeddingsSchema = z.object({
  embeddings: listOf(z.object({ values: floatsSchema })),
  usageMetadata: ifValid(z.object({ promptTokenCount: tokensSchema })),
});

const resourceOf = (model: string) => (/^(?:models|tunedModels)\//.test(model) ? model : `models/${model}`);

function post({ target }: Line, method: string, body: Body): Post {
  const { baseUrl = 'https://generativelanguage.googleapis.com', apiKey, model } = target;
  const resource = encodeURIComponent(resourceOf(model)).replace('%2F', '/');
  const base = withoutEndSlash(baseUrl);
  // v1beta has the features of v1, and the previews too.
  const url = `${base}${/\/v1(?:alpha|beta)?$/.test(base) ? '' : '/v1beta'}/${resource}:${method}`;
  return { url, headers: apiKey ? { 'x-goog-api-key': apiKey } : {}, body };
}

async function embed(line: Line, { input, dimensions }: EmbeddingsRequest): Promise<Vectors> {
  const texts = [input].flat();
  if (!texts.every((text) => typeof text === 'string')) throw unsupported('input', 'Gemini embeds text, not tokens.');
  if (texts.length > MOST_INPUTS) throw badRequest('input', `Must not hold more than ${MOST_INPUTS} texts.`);
  const shared = { model: resourceOf(line.target.model), outputDimensionality: dimensions ?? undefined };
  const found: Vectors = { vectors: [] };
  for (let at = 0; at < texts.length; at += BATCH_SIZE) {
    const requests = texts.slice(at, at + BATCH_SIZE).map((text) => ({ ...shared, content: { parts: [{ text }] } }));
    const reply = readReply(embeddingsSchema, await line.json(post(line, 'batchEmbedContents', { requests })));
    found.vectors = found.vectors.concat(reply.embeddings.map(({ values }) => values));
    if (reply.usageMetadata) found.tokens = (found.tokens ?? 0) + reply.usageMetadata.promptTokenCount;
  }
  return found;
}

export const gemini: Provider = {
  chat: {
    async whole(line, request) {
      const read = responseReader(request, false);
      return read(await line.json(post(line, 'generateContent', await geminiRequest(request, line))));
    },
    async *stream(line, request) {
      const body = await geminiRequest(request, line);
      yield* readEvents(line.events(post(line, 'streamGenerateContent?alt=sse', body)), request);
    },
  },
  embed,
};
