import { z } from 'zod';
import { defineRpc, type ServiceName } from '../basics/messages.ts';
import { idSchema, nothingSchema } from '../basics/values.ts';

export const BLOBS_PATH = '/api/v1/blobs';

const blobKeySchema = z.object({ organisationId: idSchema, id: idSchema });
export type BlobKey = z.infer<typeof blobKeySchema>;

export const blobLabelSchema = z.object({ filename: z.string(), contentType: z.string() });
export type BlobLabel = z.infer<typeof blobLabelSchema>;

/** One piece of a blob that `writer` keeps in its own schema. It is `null` for another organisation's. */
export const readBlobChunk = (writer: ServiceName) =>
  defineRpc({
    routingKey: `${writer}.blob.read.v1`,
    confidential: true,
    request: blobKeySchema.extend({ position: z.int32().min(0) }),
    reply: z.object({
      chunk: blobLabelSchema.extend({ size: z.int().describe('Of the whole blob.'), base64: z.string() }).nullable(),
    }),
  });

export const removeBlob = (writer: ServiceName) =>
  defineRpc({ routingKey: `${writer}.blob.remove.v1`, request: blobKeySchema, reply: nothingSchema });

/** Where the api listens, for the URL of a blob that no request brought. */
export const locateApi = defineRpc({
  routingKey: 'api.locate.v1',
  request: nothingSchema,
  reply: z.object({ url: z.url() }),
});
