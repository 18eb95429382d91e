import { Controller } from '@nestjs/common';
import { type Environment, resolveEnvironment } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { Any } from 'typeorm';
import { AddonConnections } from './addons/addon-connections.ts';
import { secrets as secretRows } from './secrets/secret-stream.ts';
import { Vault } from './secrets/vault.ts';
import { toVariable, variables } from './variables/variable-stream.ts';

@Controller()
export class EnvironmentController {
  constructor(
    private readonly store: EventStore,
    private readonly vault: Vault,
    private readonly connections: AddonConnections,
  ) {}

  @Rpc(resolveEnvironment)
  async resolve({ organisationId, secrets, addons }: RequestOf<typeof resolveEnvironment>): Promise<Environment> {
    const { manager } = this.store;
    const [values, revisions, rows] = await Promise.all([
      this.vault.read(manager, organisationId, secrets),
      manager.findBy(secretRows, { organisationId, name: Any(secrets) }),
      manager.findBy(variables, { organisationId }),
    ]);
    return {
      secrets: values,
      secretsSetAt: Object.fromEntries(
        revisions.map(({ name, updatedAt }) => [name, new Date(updatedAt).toISOString()]),
      ),
      vars: Object.fromEntries(rows.map((row) => [row.name, toVariable(row).value])),
      ...(addons && { addons: await this.connections.resolve(manager, organisationId, addons) }),
    };
  }
}
