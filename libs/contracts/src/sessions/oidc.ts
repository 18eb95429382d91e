import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, nothingSchema } from '../basics/values.ts';
import { browserSchema, startedSessionSchema } from './sessions.ts';

const flow = {
  /** Only one browser holds it. The state, the nonce and the PKCE verifier derive from it. */
  flowSecret: z.string().min(32).max(100),
  redirectUri: z.url(),
};

/** `label` is what the sign-in page calls the provider, or `null` without one. */
export const describeOidc = defineRpc({
  routingKey: 'config.oidc.describe.v1',
  request: nothingSchema,
  reply: z.object({ label: z.string().nullable() }),
});

/** Gives the provider's address to send the browser to. It stores nothing. */
export const beginOidcSignIn = defineRpc({
  routingKey: 'config.oidc.begin.v1',
  confidential: true,
  request: z.object(flow),
  reply: z.object({ url: z.url() }),
});

/** Refuses with `Unauthenticated` an answer that does not verify, and with `Forbidden` a person who may not enter. */
export const finishOidcSignIn = defineRpc({
  routingKey: 'config.oidc.finish.v1',
  confidential: true,
  request: z.object({ ...flow, query: z.string(), organisationId: idSchema.optional(), browser: browserSchema }),
  reply: z.discriminatedUnion('outcome', [
    startedSessionSchema.extend({ outcome: z.literal('started') }),
    z.object({ outcome: z.literal('ambiguous'), organisations: z.array(z.object({ id: idSchema, name: z.string() })) }),
  ]),
});
