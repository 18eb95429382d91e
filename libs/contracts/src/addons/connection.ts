import { z } from 'zod';
import { labelSchema } from '../basics/values.ts';

export const addonTypes = ['rabbitmq', 'postgres', 'mongodb', 'redis'] as const;
export type AddonType = (typeof addonTypes)[number];

/** Warren runs a `provisioned` add-on in its cluster. A `registered` one is a server that someone else runs. */
export const addonOrigins = ['provisioned', 'registered'] as const;

export const addonIdSchema = z.string().regex(/^addon-[a-z\d]{12}$/, "Must be an add-on's id.");

/** An id, or a label in any letter case. No two add-ons of an organisation share a label. */
export const addonReferenceSchema = labelSchema(100).normalize().describe("The add-on's id or label.");

/** How to reach an add-on. It holds a password, so only a confidential message may carry it. */
export const addonConnectionSchema = z.object({
  id: z.string(),
  type: z.enum(addonTypes),
  label: z.string(),
  connectionString: z.string().describe('With its parts percent-encoded. The fields below are not.'),
  host: z.string(),
  port: z.int(),
  username: z.string().describe('Empty if the server takes none.'),
  password: z.string().describe('Empty if the server takes none.'),
  vhost: z.string().optional().describe('For RabbitMQ.'),
  database: z.string().optional().describe('For the other types, if the connection string names one.'),
});
export type AddonConnection = z.infer<typeof addonConnectionSchema>;

/** What a workflow gets for an add-on that it names. */
export const resolvedAddonSchema = addonConnectionSchema.extend({
  origin: z.enum(addonOrigins).describe('The host of a provisioned one is private, and chosen by Warren.'),
  setAt: z.iso.datetime().describe('Tells one connection string from the next.'),
});
export type ResolvedAddon = z.infer<typeof resolvedAddonSchema>;
