import type { Feature } from '@warren/runtime';
import { FormKind } from './form-kind.ts';
import { Mailer } from './notifications/mailer.ts';
import { Notifier } from './notifications/notifier.ts';
import { notificationsMigration } from './notifications/queue.ts';
import { Submissions } from './submissions.ts';

export { FormKind };

export const formFeature: Feature = {
  providers: [FormKind, Submissions, Mailer, Notifier],
  migrations: [notificationsMigration],
};
