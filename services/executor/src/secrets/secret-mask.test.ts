import { parseJson, stringifyJson } from '@warren/contracts';
import fc from 'fast-check';
import { SecretMask } from './secret-mask.ts';

const maskOf = (secrets) => SecretMask.of({ secrets, vars: {} });
const base64 = (text) => Buffer.from(text).toString('base64');
const TOKEN = 'p@ss w/"Örd"+1!';

it.each([
  ['plain', TOKEN],
  ['URL-encoded', encodeURIComponent(TOKEN)],
  ['form-encoded', new URLSearchParams({ a: TOKEN }).toString().slice(2)],
  ['in JSON', JSON.stringify(TOKEN).slice(1, -1)],
  ['in base64', base64(TOKEN)],
])('masks a secret that is %s', (_, form) => {
  expect(maskOf({ TOKEN }).maskText(`<${form}>`)).toBe('<[secret TOKEN]>');
});

it.each(['a:', 'ab:', 'abc:'])('masks a secret inside the Basic credentials of %s', (user) => {
  expect(maskOf({ TOKEN }).maskText(base64(user + TOKEN))).toMatch(/^.{2,6}\[secret TOKEN\].{0,3}$/);
});

it('masks the parts of a secret URL that a server sees', () => {
  const mask = maskOf({ URL: 'https://hooks.example.com/v1/T0KEN12345?key=k3y-67890' });
  expect(mask.maskText('Cannot POST /v1/T0KEN12345')).toBe('Cannot POST [secret URL]');
  expect(mask.maskText('bad key k3y-67890 for v1')).toBe('bad key [secret URL] for v1');
});

it('masks keys and numbers, and a very short secret only where it is the whole value', () => {
  const mask = maskOf({ PIN: '482913', TINY: 'ab' });
  const concealed = mask.conceal({ 482913: 'about', pin: 482913, tiny: 'ab' });
  expect(concealed.value).toEqual({ '[secret PIN]': 'about', pin: '[secret PIN]', tiny: '[secret TINY]' });
  expect(mask.reveal(concealed)).toEqual({ 482913: 'about', pin: 482913, tiny: 'ab' });
});

it('does not take a payload that looks masked for a secret', () => {
  const mask = maskOf({ TOKEN });
  const forged = { a: '[secret TOKEN]', secrets: [{ path: ['a'], parts: [{ secret: 'TOKEN', form: 'whole.plain' }] }] };
  expect(mask.reveal(mask.conceal({ ...forged, real: TOKEN }))).toEqual({ ...forged, real: TOKEN });
});

it('gives later steps the new value of a rotated secret, and names one that is gone', () => {
  const concealed = maskOf({ TOKEN }).conceal(`Bearer ${TOKEN}`);
  expect(maskOf({ TOKEN: 'rotated' }).reveal(concealed)).toBe('Bearer rotated');
  expect([maskOf({}).reveal(concealed), maskOf({}).lostIn(concealed)]).toEqual(['Bearer [secret TOKEN]', ['TOKEN']]);
});

it('stores no secret and loses no data, whatever surrounds the secret', () => {
  const secret = fc.string({ minLength: 8, unit: 'grapheme' }).map((text) => `§${text}`);
  fc.assert(
    fc.property(secret, fc.string(), fc.string(), (value, before, after) => {
      const mask = maskOf({ S: value });
      const output = { list: [before + value + after + encodeURIComponent(value)], other: before };
      const stored = stringifyJson(mask.conceal(output));
      expect(stored).not.toContain('§');
      expect(mask.reveal(parseJson(stored))).toEqual(output);
    }),
    { seed: 3, numRuns: 200 },
  );
});

it('leaves the ordinary words of a secret URL alone', () => {
  const data = { services: ['webhooks'] };
  expect(maskOf({ URL: 'https://chat.example.com/services/webhooks/T0KEN12345' }).conceal(data)).toEqual({
    value: data,
  });
});

it('restores keys that are masked alike, and the secrets under them', () => {
  const mask = maskOf({ TOKEN });
  const output = { [TOKEN]: { [TOKEN]: TOKEN }, [base64(TOKEN)]: 2, '[secret TOKEN]': 3 };
  expect(mask.reveal(mask.conceal(output))).toEqual(output);
});

it("masks a URL's password once it is decoded, and an add-on's short password within its login", () => {
  const addon = { id: 'addon-1', connectionString: 'postgres://u:pw@db/production', password: 'pw', setAt: '' };
  const mask = SecretMask.of({ secrets: { DB: 'postgres://u:p%2Fss-word@db' }, vars: {}, addons: { Orders: addon } });
  expect(mask.maskText(`p/ss-word ${addon.connectionString}`)).toBe('[secret DB] [secret addon-1-login]db/production');
});
