import { Inject, Injectable } from '@nestjs/common';
import { Refusal, resolveOrganisationBroker } from '@warren/contracts';
import { type Bus, BusError } from '@warren/messaging';
import { BUS, EnvironmentCache } from '@warren/runtime';
import type { BrokerAddress } from '@warren/runtime/user-broker';
import { addonOf } from '../nodes/integrations/addon.ts';
import { StepFailure } from '../steps/step-failure.ts';
import type { Place } from './job-table.ts';

function configFailure(error: unknown): never {
  if (!(error instanceof BusError)) throw error;
  if (error.code === 'Conflict') throw new StepFailure('NoBroker', error.message);
  throw new Refusal('Unavailable', error.message);
}

/** Where workers are. It fails with a `StepFailure`, or with the refusal `Unavailable` while config cannot say. */
@Injectable()
export class BrokerAddresses {
  constructor(
    @Inject(BUS) private readonly bus: Bus,
    private readonly environments: EnvironmentCache,
  ) {}

  async of({ organisationId, addon }: Place): Promise<BrokerAddress> {
    if (addon === null) {
      const { url } = await this.bus.call(resolveOrganisationBroker, { organisationId }).catch(configFailure);
      return { url, isOwn: true };
    }
    const environment = await Promise.resolve(this.environments.get(organisationId, [], [addon])).catch(configFailure);
    const { connectionString, origin } = addonOf(addon, 'rabbitmq', environment);
    return { url: connectionString, isOwn: origin === 'provisioned' };
  }
}
