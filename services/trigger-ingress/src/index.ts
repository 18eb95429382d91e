import type { ServiceDefinition } from '@warren/runtime';
import { IngressModule } from './ingress.module.ts';
import { storage } from './storage.ts';

// It needs no other service to be ready: what it accepts meanwhile waits in its outbox.
export const ingressService: ServiceDefinition = { name: 'trigger-ingress', module: IngressModule, storage };
