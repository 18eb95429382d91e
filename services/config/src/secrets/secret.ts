import { idSchema, Refusal } from '@warren/contracts';
import { z } from 'zod';
import { type Stamp, stampedEvent } from '../audit/stamp.ts';
import { type Place, type Revision, revise } from '../storage/named.ts';

const place = { organisationId: idSchema, name: z.string() };

/** No event holds a value, even an encrypted one: events are kept for ever, and a deleted secret must be gone. */
export const secretEventSchema = z.discriminatedUnion('type', [
  stampedEvent('SecretSet', place),
  stampedEvent('SecretGenerated', place),
  stampedEvent('SecretDeleted', place),
]);
export type SecretEvent = z.infer<typeof secretEventSchema>;

export type Secret = Revision | null;

export const initial = (): Secret => null;

export const evolve = (secret: Secret, { type, stamp }: SecretEvent): Secret =>
  type === 'SecretDeleted' ? null : revise(secret, stamp.at);

export type SecretCommand = Place & { type: 'SetSecret' | 'GenerateSecret' | 'DeleteSecret' };

export function decide(secret: Secret, { type, ...place }: SecretCommand, stamp: Stamp): [SecretEvent] {
  switch (type) {
    case 'SetSecret':
      return [{ type: 'SecretSet', stamp, ...place }];
    case 'GenerateSecret':
      return [{ type: 'SecretGenerated', stamp, ...place }];
    case 'DeleteSecret':
      if (!secret) throw new Refusal('NotFound', `There is no secret named ${place.name}.`);
      return [{ type: 'SecretDeleted', stamp, ...place }];
  }
}
