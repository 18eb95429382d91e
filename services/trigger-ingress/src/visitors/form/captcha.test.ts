import { randomUUID } from 'node:crypto';
import { startHttpServer } from '@warren/testing';
import { usePlatform } from '../../test-support/platform.ts';
import { BROWSER, CONTACT, deployForm, RECAPTCHA_SECRET, startSiteverify } from './test-support/forms.ts';

const platform = usePlatform({ replicas: 2 });
let siteverify;
beforeAll(async () => (siteverify = await startSiteverify()));
afterAll(() => siteverify.close());

const guardedForm = (config = {}) => deployForm(platform, { formFields: CONTACT, ...siteverify.settings, ...config });
const withToken = (token) => ({ name: 'Ada', 'g-recaptcha-response': token });
const withVerdict = (verdict) => withToken(JSON.stringify({ ...verdict, id: randomUUID() }));

it('verifies the token with the secret and the address, and stores neither token nor secret', async () => {
  const fields = withVerdict({ score: 0.5, action: 'submit' });
  const input = await platform.inputOf(await (await guardedForm()).post(fields));
  const token = fields['g-recaptcha-response'];
  expect(Object.fromEntries(new URLSearchParams(siteverify.requests.at(-1).body))).toEqual({
    secret: RECAPTCHA_SECRET,
    response: token,
    remoteip: '127.0.0.1',
  });
  expect(input.submission_metadata.captchaScore).toBe(0.5);
  expect(await platform.writtenText()).not.toMatch(new RegExp(`${RECAPTCHA_SECRET}|${JSON.parse(token).id}`));
});

it.each([
  [{ recaptchaVersion: 'v2' }, {}],
  [{ captchaScoreThreshold: 0 }, { score: 0 }],
  [{ recaptchaSiteKey: undefined }, { score: 0.9, action: 'contact' }],
])('with %j, passes %j', async (config, verdict) => {
  expect((await (await guardedForm(config)).post(withVerdict(verdict))).status).toBe(200);
});

it.each([
  [{ name: 'Ada' }, 'no CAPTCHA token'],
  [withToken('made-up'), 'invalid-input-response'],
  [withVerdict({ score: 0 }), 'score of 0 is below the threshold of 0.5'],
  [withVerdict({ score: 0.9, action: 'login' }), 'another action'],
])('refuses case %#, and tells only the owner why', async (fields, reason) => {
  const form = await guardedForm();
  const { status, body, text } = await form.post(fields);
  expect([status, body.code]).toEqual([403, 'CaptchaFailed']);
  expect(text).not.toContain(reason);
  expect(await form.reasons()).toEqual([expect.stringContaining(reason)]);
});

it('takes a spent token only for the very submission that spent it, even at the same moment', async () => {
  const form = await guardedForm();
  const fields = { ...withVerdict({}), _submission: 'page' };
  const twins = await Promise.all(platform.replicas.map((replica) => form.post(fields, BROWSER, { replica })));
  const reload = await form.post(fields, BROWSER);
  const other = await form.post({ ...fields, name: 'Grace' }, BROWSER);
  expect([...twins, reload, other].map(({ status }) => status)).toEqual([200, 200, 200, 403]);
  expect(other.text).toMatch(/CAPTCHA was not passed.*value="Grace"/s);
  expect(await form.runIds()).toHaveLength(1);
});

describe('lets nobody through, and says why in the health,', () => {
  async function expectUnavailable(form, cause, init?) {
    expect((await form.post(withVerdict({}), {}, init)).status).toBe(503);
    expect(await platform.health(form.id)).toMatchObject({
      status: 'failing',
      lastError: { message: expect.stringContaining(cause) },
    });
    expect(await form.runIds()).toEqual([]);
  }

  it('when the secret key is wrong', async () => {
    await expectUnavailable(await guardedForm({ recaptchaSecretKey: 'wrong' }), 'recaptchaSecretKey is refused');
  });

  it.each([
    ['fails', (_, response) => response.writeHead(500).end('{"success":true}'), 'answered 500'],
    ['echoes the request', ({ body }, response) => response.end(body), 'did not answer with a verdict'],
    ['hangs up', (_, response) => response.destroy(), 'cannot be verified'],
  ])('when the verifier %s', async (_, handler, cause) => {
    const verifier = await startHttpServer(handler);
    await expectUnavailable(await guardedForm({ recaptchaVerifyUrl: verifier.url }), cause).finally(verifier.close);
    expect(await platform.writtenText()).not.toContain(RECAPTCHA_SECRET);
  });

  it('when the egress guard does not allow the verifier', async () => {
    const replica = await platform.addReplica({ env: { WARREN_EGRESS_ALLOW: '' } });
    const asked = siteverify.requests.length;
    await expectUnavailable(await guardedForm(), 'WARREN_EGRESS_ALLOW', { replica });
    expect(siteverify.requests).toHaveLength(asked);
  });
});
