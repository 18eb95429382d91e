import { Module } from '@nestjs/common';
import { AuditController } from './audit/audit.controller.ts';
import { EnvironmentController } from './environment.controller.ts';
import { fromFeatures } from './features.ts';
import { Bootstrap } from './installation/bootstrap.ts';
import { FirstOwner } from './installation/first-owner.ts';
import { AuthenticationController } from './keys/authentication.controller.ts';
import { KeysController } from './keys/keys.controller.ts';
import { OrganisationsController } from './organisations/organisations.controller.ts';
import { UsersController } from './organisations/users.controller.ts';
import { SecretsController } from './secrets/secrets.controller.ts';
import { vaultProvider } from './secrets/vault.provider.ts';
import { Changes } from './storage/changes.ts';
import { VariablesController } from './variables/variables.controller.ts';

@Module({
  controllers: [
    AuditController,
    AuthenticationController,
    EnvironmentController,
    KeysController,
    OrganisationsController,
    SecretsController,
    UsersController,
    VariablesController,
    ...fromFeatures(({ controllers }) => controllers),
  ],
  providers: [Bootstrap, Changes, FirstOwner, vaultProvider, ...fromFeatures(({ providers }) => providers)],
})
export class ConfigModule {}
