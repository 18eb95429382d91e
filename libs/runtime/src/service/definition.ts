import type { RequestListener } from 'node:http';
import type { Type } from '@nestjs/common';
import type { ServiceName } from '@warren/contracts';
import type { Storage } from '@warren/event-store';
import type { Env, Settings } from '../settings.ts';

/** All that a service exports for the app that runs it. */
export interface ServiceDefinition {
  name: ServiceName;
  module: Type;
  storage?: Storage;
  /** Services without which some of its routes fail, and so it is not ready. */
  needs?: ServiceName[];
  /** Reads of its own settings, each of which throws as its start would. They are for `warren doctor`. */
  settingChecks?: ((env: Env) => unknown)[];
}

/** Injection tokens for the two dependencies that are interfaces. Every other is injected by its class. */
export const BUS = Symbol('Bus');
export const LOGGER = Symbol('Logger');

/** The process that a service runs in. */
export abstract class ServiceContext {
  /** For a service's own settings, through `readSettings`. */
  abstract readonly env: Env;
  abstract readonly settings: Settings;
  /** Where this machine reaches the process. */
  abstract readonly url: string;
  /** Aborts when shutdown begins, while the bus and the database still work. */
  abstract readonly stopping: AbortSignal;
  /** The HTTP routes of a service that started earlier in this process. */
  abstract listenerOf(name: ServiceName): RequestListener | undefined;
}
