import { readSettings, type ServiceDefinition } from '@warren/runtime';
import { IngressModule } from './ingress.module.ts';
import { storage } from './storage.ts';
import { mailerSettingsSchema } from './visitors/form/notifications/mailer.ts';

// It needs no other service to be ready: what it accepts meanwhile waits in its outbox.
export const ingressService: ServiceDefinition = {
  name: 'trigger-ingress',
  module: IngressModule,
  storage,
  settingChecks: [(env) => readSettings(mailerSettingsSchema, env)],
};
