import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { instantSchema, nothingSchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { tokenHashSchema } from './sessions.ts';

/** What a request to an app may prove its sender by. A grant stands for a session, towards one app alone. */
export const viewerProofSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('key'), hash: tokenHashSchema }),
  z.object({ kind: z.literal('session'), hash: tokenHashSchema }),
  z.object({ kind: z.literal('grant'), hash: tokenHashSchema, appId: z.string() }),
]);
export type ViewerProof = z.infer<typeof viewerProofSchema>;

export const viewerSchema = z.object({
  actor: actorSchema,
  name: z.string().nullable(),
  expiresAt: instantSchema.nullable(),
});
export type Viewer = z.infer<typeof viewerSchema>;

/** `configChanged` tells when the answer may have changed. */
export const identifyViewer = defineRpc({
  routingKey: 'config.viewer.identify.v1',
  request: z.object({ proof: viewerProofSchema }),
  reply: z.object({ viewer: viewerSchema.nullable() }),
});

/** Safe to repeat. The grant ends with its session at the latest. */
export const recordAppGrant = defineRpc({
  routingKey: 'config.app-grant.record.v1',
  request: z.object({
    sessionHash: tokenHashSchema,
    grantHash: tokenHashSchema,
    appId: z.string(),
    expiresAt: instantSchema,
  }),
  reply: nothingSchema,
});
