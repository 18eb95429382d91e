import { z } from 'zod';
import { BusError, defineJob, defineWorker } from '../index.ts';
import { email, emailDefinition } from '../test-support/jobs.ts';

it.each([
  [{ name: '' }, /name is up to 150/],
  [{ name: 'two words' }, /not "two words"/],
  [{ name: 'x'.repeat(151) }, /name is up to 150/],
  [{ name: undefined }, /name is up to 150/],
  [{ request: { to: 'string' } }, /zod schemas/],
  [{ durable: true, confidential: true }, /both durable and confidential/],
  [{ errors: { Timeout: z.void() } }, /cannot declare Timeout/],
])('refuses a job with %j', (change, message) => {
  expect(() => defineJob({ ...emailDefinition, ...change })).toThrow(message);
});

it('recognises only its own errors', () => {
  const newer = defineJob({ ...emailDefinition, name: 'email-emailjob-v2.0.0' });
  const error = email.error('Blocked', undefined);
  expect([email.isError(error), email.isError(error, 'Blocked')]).toEqual([true, true]);
  expect([email.isError(error, 'Bounced'), newer.isError(error)]).toEqual([false, false]);
  expect(email.isError(new BusError('Blocked', 'Blocked'))).toBe(false);
});

it('refuses a second handler for one job', () => {
  const worker = defineWorker({ name: 'mailer' }).handle(email, () => ({ id: '1' }));
  expect(() => worker.handleRaw(email, () => ({ id: '2' }))).toThrow('mailer handles email-emailjob-v1.0.0 already.');
});
