import { nextBackupName, readPolicy } from './policy.ts';

it.each([
  [undefined, 'backup-20271231235959.json'],
  ['backup-20271231235958.json', 'backup-20271231235959.json'],
  ['backup-20271231235959.json', 'backup-20280101000000.json'],
  ['backup-20280101000000.json', 'backup-20280101000001.json'],
])('after %s comes %s', (latest, name) => {
  expect(nextBackupName(Date.parse('2027-12-31T23:59:59.900Z'), latest)).toBe(name);
});

it('keeps what a change does not name', () => {
  const before = readPolicy({ schedule: 'Daily', timezone: 'Europe/Oslo' }, null);
  expect(before).toMatchObject({ retentionDays: 7, timing: { rule: { cron: '0 2 * * *' }, timezone: 'Europe/Oslo' } });
  expect(readPolicy({ retentionDays: 30 }, before)).toEqual({ ...before, retentionDays: 30 });
  expect(() => readPolicy({ schedule: '0 0 30 2 *' }, before)).toThrow(/^backups\.schedule: This schedule never fires/);
});
