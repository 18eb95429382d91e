import { z } from 'zod';
import { defineNotice, defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema } from '../basics/values.ts';
import { appIdSchema, appSummarySchema } from './app.ts';

export const appLocationSchema = appSummarySchema
  .pick({ id: true, name: true, makerId: true, keyId: true, access: true, state: true })
  .extend({
    organisationId: idSchema,
    /** `null` while nothing serves. A failed or deploying app has one if an earlier revision does. */
    target: z
      .object({
        /** An origin, without a slash at its end. */
        url: z.string(),
        /** A user supplied it, for a local run, so it must be dialled through the egress guard. */
        isGuarded: z.boolean(),
        /** When a local run's lease ends. No notice tells of that, or of its renewal: ask again then. */
        until: instantSchema.nullable(),
      })
      .nullable(),
  });
export type AppLocation = z.infer<typeof appLocationSchema>;

/** For the proxy, which decides who may see the app. Refuses with `NotFound`. */
export const locateApp = defineRpc({
  routingKey: 'config.app.locate.v1',
  request: z.object({ appId: appIdSchema }),
  reply: appLocationSchema,
});

/** What `locateApp` says of this app may have changed. */
export const appChanged = defineNotice({
  routingKey: 'config.app.changed.v1',
  payload: z.object({ appId: appIdSchema }),
});
