import { oneOrMany } from '@warren/contracts';
import { z } from 'zod';
import { StepFailure } from '../../steps/step-failure.ts';
import { withOtherNames } from '../integrations/settings.ts';
import { defineNode } from '../node-type.ts';
import { numeric } from '../setting-schemas.ts';
import { usageOf } from './answer.ts';
import { callsModel, modelSchema, promptSchema } from './settings.ts';

export const embeddingsNode = defineNode({
  type: 'embeddings',
  summary: 'Turns texts into vectors.',
  output: '`{embeddings, embedding, model, usage}`: a vector for each text, and the first of them.',
  config: withOtherNames(
    { llm: 'model', text: 'input', texts: 'input' },
    z.strictObject({
      model: modelSchema,
      input: oneOrMany(promptSchema).describe('A text, or a list of texts.'),
      dimensions: numeric(z.int().min(1)).optional().describe('For a model that can shorten its vectors.'),
    }),
  ),
  ...callsModel,
  async perform({ model, input, dimensions }, context) {
    // A list that a template made may be empty, and no provider takes that.
    if (input.length === 0) return { output: { embeddings: [], embedding: null, usage: usageOf(), model } };
    const reply = await context.tools.gateway.embed(context, { model, input, dimensions, encoding_format: 'float' });
    const embeddings = reply.data.toSorted((a, b) => a.index - b.index).map(({ embedding }) => embedding);
    if (embeddings.length !== input.length) {
      const message = `The model gave ${embeddings.length} vectors for ${input.length} texts.`;
      throw new StepFailure('ModelError', message, { retryable: true });
    }
    return {
      output: { embeddings, embedding: embeddings[0] ?? null, usage: usageOf(reply.usage), model: reply.model },
    };
  },
});
