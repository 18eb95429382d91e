import { usePlatform, respondWith } from '../../test-support/platform.ts';
import { BROWSER, CONTACT, deployForm, multipart } from './test-support/forms.ts';

const platform = usePlatform({ replicas: 2, env: { WARREN_TRUSTED_PROXIES: '127.0.0.1' } });
const contactForm = (config?, options?) => deployForm(platform, { formFields: CONTACT, ...config }, options);
const ADA = { name: 'Ada', email: 'ada@example.com' };
const pageIdIn = ({ text }) => /name="_submission" value="([^"]+)"/.exec(text)[1];

describe('a submission', () => {
  it("starts a run with both of the specification's outputs", async () => {
    const form = await contactForm({ formId: 'contact', successMessage: 'Thanks!' });
    const answer = await form.post(ADA, { 'user-agent': 'tester', referer: 'https://example.com/contact' });
    const { runId, firedAt, input } = await platform.firingOf(answer.body.runId);
    const sender = { ipAddress: '127.0.0.1', userAgent: 'tester' };
    expect([answer.status, answer.body]).toEqual([200, { runId, message: 'Thanks!', redirectUrl: null }]);
    expect(input).toEqual({
      formId: 'contact',
      form_data: ADA,
      files: [],
      validation: { is_valid: true, errors: [], warnings: [] },
      submission_metadata: {
        timestamp: firedAt,
        ...sender,
        referrer: 'https://example.com/contact',
        captchaScore: null,
      },
      form_data_s3_url: null,
      formData: ADA,
      submittedAt: firedAt,
      ...sender,
    });
  });

  it('is the same as URL-encoded fields, multipart and JSON', async () => {
    const form = await contactForm({ formFields: [{ name: 'größe' }, { name: 'id', type: 'number' }] });
    const fields = { größe: 'x\u0000y & 表', id: 9007199254740993n };
    for (const answer of [await form.post(fields), await form.send(multipart(fields)), await form.postJson(fields)]) {
      expect((await platform.inputOf(answer)).form_data).toEqual(fields);
    }
  });

  it('of one optional checkbox, posted empty, is valid and false', async () => {
    const form = await contactForm({ formFields: [{ name: 'news', type: 'checkbox' }] });
    for (const answer of [
      await form.post({}),
      await form.send(),
      await form.send(multipart({})),
      await form.postJson({}),
    ]) {
      expect(answer.status).toBe(200);
      expect(await platform.inputOf(answer)).toMatchObject({
        form_data: { news: false },
        validation: { is_valid: true },
      });
    }
  });

  it('that breaks rules gets a problem that names each field, and starts no run', async () => {
    const form = await contactForm();
    const { status, headers, body } = await form.postJson({ email: 'private-typo' });
    expect([status, headers.get('content-type')]).toEqual([400, 'application/problem+json']);
    expect(body.errors.map(({ field }) => field)).toEqual(['name', 'email']);
    expect(await form.reasons()).toEqual([expect.stringContaining('name: This field is required.')]);
    expect(await platform.writtenText()).not.toContain('private-typo');
  });

  it.each([
    ['[1]', 'application/json', 400, "object of the form's fields"],
    ['{"name":', 'application/json', 400, 'JSON'],
    ['name=Ada', 'text/plain', 415, 'URL-encoded'],
    ['--b\r\nbroken', 'multipart/form-data; boundary=b', 400, 'multipart'],
    [`name=${'a'.repeat(100)}`, 'application/x-www-form-urlencoded', 413, 'maxBodySize'],
  ])('of %j as %s gets %i, and the health says why', async (body, type, status, cause) => {
    const form = await contactForm({ maxBodySize: 100 });
    expect((await form.send(body, { 'content-type': type })).status).toBe(status);
    expect((await form.send(body, { 'content-type': type, ...BROWSER })).text).toContain('<form');
    expect((await platform.health(form.id)).lastError.message).toContain(cause);
  });

  it('is redirected in a browser, and told where to by JSON', async () => {
    platform.changeConfig(() => (platform.vars.NEXT = 'é\r\nx-injected: 1'));
    const form = await contactForm({ redirectUrl: 'https://example.com/thanks?from={{ vars.NEXT }}' });
    const redirectUrl = 'https://example.com/thanks?from=%C3%A9x-injected:%201';
    const { status, headers } = await form.post(ADA, BROWSER);
    expect([status, headers.get('location')]).toEqual([303, redirectUrl]);
    expect((await form.post(ADA)).body).toMatchObject({ redirectUrl });
  });
});

describe('a repeat', () => {
  it('from one page makes one run, even on two replicas at once, until an answer changes', async () => {
    const form = await contactForm();
    const fields = { ...ADA, _submission: pageIdIn(await form.send(undefined, BROWSER, { method: 'GET' })) };
    const answers = await Promise.all(platform.replicas.map((replica) => form.post(fields, BROWSER, { replica })));
    const runIds = await form.runIds();
    expect(answers.map(({ status, headers }) => [status, [headers.get('x-warren-run-id')]])).toEqual([
      [200, runIds],
      [200, runIds],
    ]);
    await form.post({ ...fields, name: 'Grace' });
    expect(await form.runIds()).toHaveLength(2);
  });

  it('is known by its Idempotency-Key, and without one is a new submission', async () => {
    const form = await contactForm();
    for (const headers of [{ 'idempotency-key': 'k' }, { 'idempotency-key': 'k' }, {}, {}])
      await form.post(ADA, headers);
    expect(await form.runIds()).toHaveLength(3);
  });
});

describe('the limit', () => {
  const from = (address) => ({ 'x-forwarded-for': address });

  it('holds for each address, across replicas', async () => {
    const form = await contactForm({ rateLimit: 10 });
    const post = (_, at) => form.post(ADA, from('203.0.113.1'), { replica: platform.replicas[at % 2] });
    const refused = (await Promise.all(Array.from({ length: 13 }, post))).filter(({ status }) => status !== 200);
    expect(refused.map(({ status }) => status)).toEqual([429, 429, 429]);
    expect(Number(refused[0].headers.get('retry-after'))).toBeGreaterThan(3500);
    expect((await form.post(ADA, from('203.0.113.2'))).status).toBe(200);
  });

  it('counts neither a refusal nor a repeat, and keeps the input of a visitor who reaches it', async () => {
    const form = await contactForm({ rateLimit: { perMinute: 1 } });
    const statuses = [];
    for (const name of ['', 'Ada', 'Ada']) statuses.push((await form.post({ name, _submission: '1' })).status);
    expect(statuses).toEqual([400, 200, 200]);
    const { status, text } = await form.post({ name: 'Grace' }, BROWSER);
    expect([status, text]).toEqual([429, expect.stringMatching(/Try again in a minute.*value="Grace"/s)]);
  });
});

describe('webhook-response', () => {
  const answering = (reply) =>
    contactForm({ responseTimeoutSeconds: 20, successMessage: 'Stored.' }, { run: () => reply });

  it('gives the success message, as text', async () => {
    const form = await answering(respondWith('<b>Ticket 7</b>', { headers: { 'content-type': 'text/html' } }));
    expect((await form.post(ADA, BROWSER)).text).toContain('&lt;b&gt;Ticket 7&lt;/b&gt;');
    expect((await form.post(ADA)).body.message).toBe('<b>Ticket 7</b>');
  });

  it('adds its fields and status to the JSON, for a repeat on another replica too', async () => {
    const form = await answering(respondWith({ message: 'Done', ticket: 7, runId: 'other' }, { status: 201 }));
    for (const replica of platform.replicas) {
      const { status, body } = await form.post(ADA, { 'idempotency-key': 'k' }, { replica });
      expect([status, body]).toEqual([
        201,
        { runId: (await form.runIds())[0], message: 'Done', ticket: 7, redirectUrl: null },
      ]);
    }
  });

  it('declines with an error status, and the page may then be sent anew', async () => {
    const errors = [{ field: 'email', message: 'Already signed up.' }];
    const form = await answering(respondWith({ message: 'Not possible.', errors }, { status: 409 }));
    expect((await form.post(ADA)).body).toMatchObject({
      status: 409,
      code: 'Declined',
      detail: 'Not possible.',
      errors,
    });
    const page = await form.post({ ...ADA, _submission: 'first' }, BROWSER);
    expect(page.text).toMatch(/Not possible.*value="Ada".*Already signed up/s);
    expect(pageIdIn(page)).not.toBe('first');
  });

  it.each([
    ['https://example.com/a b', 'https://example.com/a%20b'],
    ['javascript:alert(1)', null],
  ])('redirects to %s as %s', async (Location, redirectUrl) => {
    const form = await answering(respondWith(null, { status: 303, headers: { Location } }));
    expect((await form.post(ADA)).body).toMatchObject({ message: 'Stored.', redirectUrl });
  });

  it('is not needed: a run that fails or is slow still has its submission stored', async () => {
    const failing = await answering({ kind: 'ended', status: 'failed' });
    const slow = await contactForm({ responseTimeoutSeconds: 0.05, successMessage: 'Stored.' });
    for (const form of [failing, slow])
      expect(await form.post(ADA)).toMatchObject({ status: 200, body: { message: 'Stored.' } });
  });
});

describe('the address', () => {
  it('answers the preflight of a script on another site, and refuses other methods', async () => {
    const form = await contactForm();
    const { status, headers } = await form.send(undefined, {}, { method: 'OPTIONS' });
    expect([status, headers.get('access-control-allow-origin')]).toEqual([204, '*']);
    expect((await form.send(undefined, {}, { method: 'DELETE' })).status).toBe(405);
  });

  it('keeps the path of WARREN_PUBLIC_URL in the action', async () => {
    const form = await contactForm();
    const replica = await platform.addReplica({ env: { WARREN_PUBLIC_URL: 'https://example.com/warren' } });
    const { text } = await platform.send(`${form.path}/embed?a=b`, { method: 'GET', replica });
    expect(text).toContain(`action="/warren${form.path}/embed"`);
  });

  it('is gone while the workflow is disabled', async () => {
    const form = await contactForm();
    await platform.setState(form.id, 'disabled');
    expect([(await form.send(undefined, {}, { method: 'GET' })).status, (await form.post(ADA)).status]).toEqual([
      404, 404,
    ]);
  });
});
