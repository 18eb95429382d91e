import type { Feature } from '@warren/runtime';
import { identities, migration } from './identities.ts';
import { IdentityProvider } from './identity-provider.ts';
import { OidcController } from './oidc.controller.ts';

export const oidc: Feature = {
  controllers: [OidcController],
  providers: [IdentityProvider],
  tables: [identities],
  migrations: [migration],
};
