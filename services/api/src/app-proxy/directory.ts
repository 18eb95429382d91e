import { EventEmitter } from 'node:events';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import {
  appChanged,
  appIdSchema,
  type AppLocation,
  configChanged,
  identifyViewer,
  locateApp,
  type Viewer,
  type ViewerProof,
} from '@warren/contracts';
import { type Bus, BusError } from '@warren/messaging';
import { BUS } from '@warren/runtime';
import { Lookups } from './lookups.ts';

/** No notice tells when a local run whose lease ran out comes back. */
const ABSENT_MS = 1000;

/** What config says of apps and their viewers. It is remembered, so that most requests to an app make no call. */
@Injectable()
export class Directory implements OnModuleInit {
  readonly changes = new EventEmitter<{ change: [] }>();

  private readonly apps = new Lookups<AppLocation>(({ target }) =>
    target ? target.until : new Date(Date.now() + ABSENT_MS).toISOString(),
  );
  private readonly viewers = new Lookups<Viewer>(({ expiresAt }) => expiresAt);

  constructor(@Inject(BUS) private readonly bus: Bus) {}

  async onModuleInit(): Promise<void> {
    await this.bus.listen(appChanged, ({ appId }) => {
      this.apps.forget(({ id }) => id === appId);
      this.changes.emit('change');
    });
    await this.bus.listen(configChanged, ({ organisationId }) => {
      this.viewers.forget(({ actor }) => actor.organisationId === organisationId);
      this.changes.emit('change');
    });
    this.bus.onReconnect(() => {
      this.apps.forget(() => true);
      this.viewers.forget(() => true);
    });
  }

  async app(appId: string): Promise<AppLocation | undefined> {
    if (!appIdSchema.safeParse(appId).success) return undefined;
    return this.apps.get(appId, () =>
      this.bus.call(locateApp, { appId }).catch((error: unknown) => {
        if (error instanceof BusError && error.code === 'NotFound') return undefined;
        throw error;
      }),
    );
  }

  viewer(proof: ViewerProof): Promise<Viewer | undefined> {
    const load = async () => (await this.bus.call(identifyViewer, { proof })).viewer ?? undefined;
    return this.viewers.get(Object.values(proof).join(' '), load);
  }
}
