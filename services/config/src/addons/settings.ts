import { z } from 'zod';

/** What config reads for provisioned add-ons. The namespace and the pull secrets are those of apps. */
export const addonSettingsSchema = z.object({
  /** `{version}` stands for 4.0, 3.13 or 3.12. Without it, every version gets the same image. */
  WARREN_ADDON_RABBITMQ_IMAGE: z.string().trim().default('rabbitmq:{version}-management'),
  /** The cluster's default class, unless it is set. */
  WARREN_ADDON_STORAGE_CLASS: z.string().trim().optional(),
});
export type AddonSettings = z.output<typeof addonSettingsSchema>;

/** On every object of an add-on, its pod included, for NetworkPolicies to select. */
export const ADDON_COMPONENT = { 'app.kubernetes.io/component': 'addon' };

/** Apps use all but `metrics`. Config calls `management` and `metrics`, and workflows `amqp`. */
export const RABBITMQ_PORTS = { amqp: 5672, mqtt: 1883, stomp: 61_613, management: 15_672, metrics: 15_692 };
