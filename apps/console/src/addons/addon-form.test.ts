import { bodyOf, valuesOf } from './addon-form.ts';

const backups = { schedule: 'daily', timezone: 'UTC', retentionDays: 7 };
const addon = { label: 'Tasks', type: 'rabbitmq', managementUrl: 'https://broker.example.com', backups };
const edited = (change) => bodyOf({ origin: 'registered', addon }, { ...valuesOf(addon), ...change });

it('sends only what was changed, so that stored logins stay', () => {
  expect(edited({ label: 'Jobs' })).toEqual({ label: 'Jobs', check: true });
});

it('turns backups off with the management URL that they need', () => {
  expect(edited({ managementUrl: ' ' })).toEqual({ managementUrl: null, backups: null, check: true });
});

it("leaves out a broker's settings once the connection string is a database's", () => {
  const values = { ...valuesOf(), connectionString: 'postgres://db', managementUrl: 'https://x', hasBackups: true };
  const body = bodyOf({ origin: 'registered' }, values);
  expect(body).toMatchObject({ connectionString: 'postgres://db', backups: null });
  expect(Object.keys(body).filter((field) => ['managementUrl', 'tier', 'version'].includes(field))).toEqual([]);
});
