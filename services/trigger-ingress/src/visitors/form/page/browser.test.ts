import { eventually, startHttpServer } from '@warren/testing';
import { accessibilityFaults, describeWithChromium, startChromium } from '@warren/testing/peers/chromium';
import { respondWith, usePlatform } from '../../../test-support/platform.ts';
import { ANSWERS, EVERY_FIELD, fillIn } from '../test-support/every-field.ts';
import { CONTACT, deployForm, startSiteverify } from '../test-support/forms.ts';

const PHONE = { width: 320, height: 640 };
const DESKTOP = { width: 1280, height: 800 };

/** Stands in for Google's api.js, as far as its documentation describes it. */
const RECAPTCHA_API = `{
  const token = (verdict) => JSON.stringify({ ...verdict, id: Math.random() });
  const widget = document.querySelector('.g-recaptcha');
  if (widget) widget.innerHTML = '<textarea class="g-recaptcha-response" name="g-recaptcha-response"></textarea>';
  window.solve = () => (widget.firstChild.value = token());
  window.grecaptcha = {
    ready: (run) => setTimeout(run, 20),
    async execute(siteKey, options) {
      if (!widget) return token({ score: siteKey === 'the-site-key' ? 0.9 : 0, action: options.action });
      window[widget.dataset.callback](solve());
    },
  };
}`;

describeWithChromium('in Chromium, a form', () => {
  const platform = usePlatform();
  const tabs = [];
  let browser, siteverify, site;
  beforeAll(async () => {
    [browser, siteverify] = await Promise.all([startChromium(), startSiteverify()]);
    site = await startHttpServer(({ url }, response) => {
      const { pathname, searchParams } = new URL(url, site.url);
      if (pathname === '/moved') return response.writeHead(302, { location: '/thanks' }).end();
      const frame = `<iframe title="form" height="600" src="${searchParams.get('frame')}"></iframe>`;
      return response.setHeader('content-type', 'text/html').end(searchParams.has('frame') ? frame : 'Own page');
    });
  }, 60_000);
  afterEach(() => Promise.all(tabs.splice(0).map(({ page }) => page.context().close())));
  afterAll(() => Promise.all([browser?.close(), siteverify?.close(), site?.close()]));

  async function open(url, { prepare = (_page) => {}, ...options } = {}) {
    const tab = await browser.open(options);
    tabs.push(tab);
    await prepare(tab.page);
    await tab.page.goto(url);
    return tab;
  }
  const submit = (page) => page.getByRole('button', { name: 'Submit' }).click();
  const successIn = (page) => page.getByRole('status').textContent();
  const dataOf = async (form) => (await platform.firingOf((await form.runIds())[0])).input.form_data;

  it('takes all ten types without scripts, and a reload starts no second run', async () => {
    const form = await deployForm(platform, EVERY_FIELD);
    const { page, refused, complaints } = await open(form.url, { javaScriptEnabled: false });
    expect(await page.locator('script').count()).toBe(0);
    await fillIn(page);
    await submit(page);
    expect(await successIn(page)).toBe(EVERY_FIELD.successMessage);
    await page.reload();
    expect(await successIn(page)).toBe(EVERY_FIELD.successMessage);
    expect((await platform.deliveries(form.id)).map(({ outcome }) => outcome)).toEqual(['duplicate', 'accepted']);
    expect(await dataOf(form)).toEqual({
      ...ANSWERS,
      ...{ topic: 'db', minutes: 20.5, summary: '\r\nTwo\r\nlines', recording: true },
      slides: expect.objectContaining({ filename: 'señal-表.txt', size: 3 }),
    });
    expect([refused, complaints]).toEqual([[], []]);
  });

  it('starts one run for a second click while the first is unanswered', async () => {
    const form = await deployForm(platform, { formFields: CONTACT, responseTimeoutSeconds: 1.5 });
    const { page } = await open(form.url);
    await page.getByLabel('Your name').fill('Ada');
    await page.evaluate(`for (const ms of [0, 700]) setTimeout(() => document.querySelector('button').click(), ms)`);
    expect(await successIn(page)).toContain('Thank you');
    expect(await form.runIds()).toHaveLength(1);
  });

  it('shows errors beside their fields, and keeps the input', async () => {
    const form = await deployForm(platform, EVERY_FIELD);
    const { page } = await open(form.url);
    const wrong = { name: 'A', phone: 'ask me' };
    await fillIn(page, wrong);
    await submit(page);
    await page.getByRole('alert').getByRole('link', { name: 'Phone' }).click();
    expect(await page.locator(':focus').getAttribute('name')).toBe('phone');
    const described = await page
      .locator('[aria-invalid]')
      .evaluateAll((inputs) =>
        inputs.map(({ name, ariaDescribedByElements }) => [name, ariaDescribedByElements.at(-1).textContent]),
      );
    expect(described).toEqual([
      ['name', 'Enter at least 2 characters.'],
      ['phone', expect.stringContaining('Enter a phone number')],
      ['slides', expect.stringContaining('Choose your file again')],
    ]);
    for (const [name, value] of Object.entries({ ...ANSWERS, ...wrong, topic: 'db' })) {
      expect(await page.inputValue(`[name=${name}]`)).toBe(value);
    }
    expect(await page.isChecked('[name=recording]')).toBe(true);
  });

  it.each([
    ['light', PHONE],
    ['dark', DESKTOP],
  ])('is accessible and fits, in %s at %j', async (colorScheme, viewport) => {
    const form = await deployForm(platform, { ...EVERY_FIELD, description: 'long'.repeat(60) });
    const { page } = await open(form.url, { colorScheme, viewport });
    const expectTidy = async () => {
      expect(await accessibilityFaults(page)).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(viewport.width);
    };
    await expectTidy();
    await fillIn(page, { name: 'A' });
    await submit(page);
    await page.getByRole('alert').waitFor();
    await expectTidy();
    await fillIn(page);
    await submit(page);
    await successIn(page);
    await expectTidy();
  });

  it("shows its owner's and its visitors' text as text", async () => {
    const text = `"'></textarea></title><img src=x>&amp;`;
    const shown = { label: text, placeholder: text, description: text };
    const formFields = [
      { name: 'a', ...shown, maxLength: 1, message: text },
      { name: 'b', type: 'textarea', ...shown },
      { name: "<c'>", type: 'select', options: [text] },
    ];
    const form = await deployForm(platform, { formTitle: text, description: text, formFields });
    const { page } = await open(form.url);
    for (const name of ['a', 'b']) await page.fill(`[name=${name}]`, text);
    await page.selectOption('select', text);
    await submit(page);
    await page.getByRole('alert').waitFor();
    const values = await Promise.all(['[name=a]', '[name=b]', 'select'].map((field) => page.inputValue(field)));
    expect([...values, await page.textContent('h1'), await page.textContent('.error')]).toEqual(Array(5).fill(text));
    expect(await page.locator('img').count()).toBe(0);
  });

  it('works in a frame on another site at its embed address, and only there', async () => {
    const form = await deployForm(platform, { formFields: CONTACT });
    const frame = (await open(`${site.url}?frame=${form.url}/embed`)).page.frameLocator('iframe');
    for (const name of ['A', 'Ada']) {
      await frame.getByLabel('Your name').fill(name);
      await submit(frame);
      await frame.getByRole(name === 'A' ? 'alert' : 'status').waitFor();
    }
    expect(await form.runIds()).toHaveLength(1);
    const { page, complaints } = await open(`${site.url}?frame=${form.url}`);
    await eventually(() => expect(complaints).toEqual([expect.stringContaining('frame-ancestors')]));
    expect(await page.frameLocator('iframe').locator('form').count()).toBe(0);
  });

  it.each(['redirectUrl', 'webhook-response'])('follows %s to another site', async (source) => {
    const location = `${site.url}/moved`;
    const config = source === 'redirectUrl' ? { redirectUrl: location } : { responseTimeoutSeconds: 20 };
    const run = () => respondWith(null, { status: 303, headers: { location } });
    const { page } = await open((await deployForm(platform, config, { run })).url);
    await submit(page);
    await page.getByText('Own page').waitFor();
    expect(page.url()).toBe(`${site.url}/thanks`);
  });

  describe('with CAPTCHA', () => {
    const formFields = [{ name: 'submit' }];
    const prepare = (page) =>
      page.route('https://www.google.com/recaptcha/api.js*', (route) =>
        route.fulfill({ contentType: 'text/javascript', body: RECAPTCHA_API }),
      );

    it.each(['v3', 'v2', 'v2-invisible'])('sends a token of %s', async (recaptchaVersion) => {
      const form = await deployForm(platform, { formFields, ...siteverify.settings, recaptchaVersion });
      const { page, refused, complaints } = await open(form.url, { prepare });
      expect(await accessibilityFaults(page)).toEqual([]);
      if (recaptchaVersion === 'v2') await page.evaluate('solve()');
      await submit(page);
      expect(await successIn(page)).toContain('Thank you');
      expect([await dataOf(form), refused, complaints]).toEqual([{ submit: '' }, [], []]);
    });

    it('says so when reCAPTCHA cannot be loaded, and keeps the page', async () => {
      const form = await deployForm(platform, { formFields, ...siteverify.settings });
      const { page, refused } = await open(form.url);
      await submit(page);
      expect(await page.getByRole('alert').textContent()).toContain('could not be loaded');
      expect([refused, await form.reasons()]).toEqual([
        ['https://www.google.com/recaptcha/api.js?render=the-site-key'],
        [],
      ]);
    });
  });
});
