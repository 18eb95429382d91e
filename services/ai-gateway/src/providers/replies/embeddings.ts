import type { EmbeddingList, EmbeddingsRequest } from '@warren/contracts';
import { z } from 'zod';
import { nonsense } from '../failure.ts';

const FLOAT_BYTES = 4;

// One quick loop: `z.array` would copy each vector, and describe each bad number.
export const floatsSchema = z.custom<number[]>(
  (given) => Array.isArray(given) && given.length > 0 && given.every((value) => typeof value === 'number'),
);
export const packedFloatsSchema = z.base64().refine((text) => {
  const bytes = Buffer.byteLength(text, 'base64');
  return bytes > 0 && bytes % FLOAT_BYTES === 0;
});

export interface Vectors {
  /** In the order of the inputs. A string is base64 of little-endian float32. */
  vectors: (number[] | string)[];
  model?: string;
  tokens?: number;
}

function packed(vector: number[] | string): string {
  if (typeof vector === 'string') return vector;
  const bytes = Buffer.alloc(vector.length * FLOAT_BYTES);
  vector.forEach((value, at) => bytes.writeFloatLE(value, at * FLOAT_BYTES));
  return bytes.toString('base64');
}

function unpacked(vector: number[] | string): number[] {
  if (typeof vector !== 'string') return vector;
  const bytes = Buffer.from(vector, 'base64');
  const floats = Array.from({ length: bytes.length / FLOAT_BYTES }, (_, at) => bytes.readFloatLE(at * FLOAT_BYTES));
  if (!floats.every(Number.isFinite)) throw nonsense('has an embedding that is not made of numbers');
  return floats;
}

/** The vectors in the encoding that the caller asked for, whichever the server chose. */
export function embeddingList(found: Vectors, request: EmbeddingsRequest, model: string): EmbeddingList {
  const { vectors, tokens } = found;
  const { input, encoding_format: format } = request;
  const inputs = typeof input === 'string' || typeof input[0] === 'number' ? 1 : input.length;
  if (vectors.length !== inputs) throw nonsense(`has ${vectors.length} embeddings for ${inputs} inputs`);
  const encode = format === 'base64' ? packed : unpacked;
  return {
    object: 'list',
    model: found.model ?? model,
    data: vectors.map((vector, index) => ({ object: 'embedding', index, embedding: encode(vector) })),
    usage: tokens === undefined ? undefined : { prompt_tokens: tokens, total_tokens: tokens },
  };
}
