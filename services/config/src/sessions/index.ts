import type { Feature } from '@warren/runtime';
import { Attempts } from './attempts.ts';
import { signInStream } from './deeds.ts';
import { migration } from './migration.ts';
import { PasswordsController } from './passwords.controller.ts';
import { SessionsController } from './sessions.controller.ts';
import { Sweep } from './sweep.ts';
import { appGrants, passwordLinks, passwords, sessionRows } from './tables.ts';
import { ViewersController } from './viewers.controller.ts';

export const sessions: Feature = {
  controllers: [PasswordsController, SessionsController, ViewersController],
  providers: [Attempts, Sweep],
  streams: [signInStream],
  tables: [appGrants, passwordLinks, passwords, sessionRows],
  migrations: [migration],
};
