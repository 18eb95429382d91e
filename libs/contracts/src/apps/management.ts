import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { anyCase, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import {
  appAccessSchema,
  appDetailsSchema,
  appEnvironmentSchema,
  appImageSchema,
  appLimits,
  appPodSchema,
  appReferenceSchema,
  appSummarySchema,
} from './app.ts';
import { appEnvironments, appManifestSchema, appNameSchema } from './manifest.ts';

/** The names are checked with the rest of the environment, so that all faults come at once. */
const valuesSchema = z.record(z.string(), z.string());
const fileTextSchema = z.string().max(appLimits.fileCharacters).default('');
const addonsSchema = z.array(z.string().min(1).max(200)).max(appLimits.addons);

/** The api fills in `publicOrigin`, as it does `actor`. It becomes `STRONGLY_HOST`. */
const caller = { actor: actorSchema, publicOrigin: z.string() };
const ofApp = { actor: actorSchema, app: appReferenceSchema };

/** What an app's folder and its user say. A setting that is left out stays as it was. */
export const appSourceSchema = z.object({
  ...caller,
  name: appNameSchema.describe('Finds the app by id or name. A new name makes one.'),
  manifest: appManifestSchema,
  dotenv: valuesSchema.default({}).describe('The variables of the .env file.'),
  variables: valuesSchema.default({}).describe("The user's values, which join those that were set before."),
  secrets: valuesSchema.default({}).describe('The same, but secret even where the manifest does not say so.'),
  addons: addonsSchema.default([]).describe('Ids or names of add-ons to bind, beside those that are bound.'),
  access: appAccessSchema.optional(),
  environment: anyCase(appEnvironments).optional().describe("In place of the manifest's."),
});

export const getAppPlatform = defineRpc({
  routingKey: 'config.app.platform.v1',
  request: z.object({ actor: actorSchema }),
  reply: z.object({
    hasCluster: z.boolean().describe('Without one, apps can only run locally.'),
    registry: z.string().nullable().describe('Where to push images, such as `registry.example.com/apps`.'),
  }),
});

/** For clients that have no reader of their own. A fault's `field` starts with `manifest` or `dotenv`. */
export const readAppFiles = defineRpc({
  routingKey: 'config.app.read-files.v1',
  confidential: true,
  request: z.object({
    actor: actorSchema,
    manifest: fileTextSchema.describe('The text of strongly.manifest.yaml.'),
    dotenv: fileTextSchema.describe('The text of .env.'),
  }),
  reply: z.object({ manifest: appManifestSchema, dotenv: valuesSchema, warnings: z.array(z.string()) }),
});

/** Refuses what `deployApp` would, and changes nothing. Ask before a build: it gives the stored build-time values. */
export const previewApp = defineRpc({
  routingKey: 'config.app.preview.v1',
  confidential: true,
  request: appSourceSchema,
  reply: appEnvironmentSchema,
});

/** Answers at once, with a new `revision`. Poll `getApp` until that is no longer `deploying` in `revisions`. */
export const deployApp = defineRpc({
  routingKey: 'config.app.deploy.v1',
  confidential: true,
  request: appSourceSchema.extend({ image: appImageSchema }),
  reply: appDetailsSchema,
});

/** In order of name. */
export const listApps = defineRpc({
  routingKey: 'config.app.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(appSummarySchema),
});

export const getApp = defineRpc({ routingKey: 'config.app.get.v1', request: z.object(ofApp), reply: appDetailsSchema });

/** Changes the draft, which the next deployment takes. Only `access` takes effect at once. */
export const changeApp = defineRpc({
  routingKey: 'config.app.change.v1',
  confidential: true,
  request: z.object({
    ...ofApp,
    ...appSourceSchema.pick({ variables: true, secrets: true, access: true, environment: true }).shape,
    unset: z.array(z.string()).default([]).describe("Names of the user's values to remove."),
    bind: addonsSchema.default([]).describe('Ids or names of add-ons.'),
    unbind: addonsSchema.default([]),
  }),
  reply: appDetailsSchema,
});

/** Makes a revision of the draft, and rolls the pods even if nothing has changed. */
export const redeployApp = defineRpc({
  routingKey: 'config.app.redeploy.v1',
  request: z.object({
    ...ofApp,
    ...caller,
    image: appImageSchema.optional().describe("The default is the newest revision's."),
  }),
  reply: appDetailsSchema,
});

/** Makes an earlier revision the draft, and deploys that. */
export const rollBackApp = defineRpc({
  routingKey: 'config.app.rollback.v1',
  request: z.object({
    ...ofApp,
    ...caller,
    revision: z.int().min(1).optional().describe('The default is the last one that served before the newest.'),
  }),
  reply: appDetailsSchema,
});

export const deleteApp = defineRpc({
  routingKey: 'config.app.delete.v1',
  request: z.object(ofApp),
  reply: nothingSchema,
});

/** As the cluster has them now, newest revision first. */
export const listAppPods = defineRpc({
  routingKey: 'config.app.pods.v1',
  request: z.object(ofApp),
  reply: pageOf(appPodSchema),
});

/** The app's secrets are masked. */
export const readAppLogs = defineRpc({
  routingKey: 'config.app.logs.v1',
  confidential: true,
  request: z.object({
    ...ofApp,
    revision: z.coerce.number<number | string>().int().min(1).optional().describe('The default is every pod.'),
    tail: z.coerce.number<number | string>().int().min(1).max(appLimits.logLines).default(200),
    since: z.iso.datetime().optional().describe('Only lines after this one: the `at` of the last that you have.'),
  }),
  reply: z.object({
    lines: z.array(z.object({ at: z.string(), pod: z.string(), text: z.string() })).describe('Oldest first.'),
  }),
});
