import { type FormConfig, formControls } from '@warren/contracts';
import { attributes, Html, markup } from '@warren/runtime';
import { CAPTCHA_ACTION } from '../captcha.ts';

const API = 'https://www.google.com/recaptcha/api.js';

export const captchaPolicy = (nonce: string) => [
  `script-src 'nonce-${nonce}' https://www.google.com/recaptcha/ https://www.gstatic.com/recaptcha/`,
  'frame-src https://www.google.com/recaptcha/ https://recaptcha.google.com/recaptcha/',
  'connect-src https://www.google.com/recaptcha/',
];

// A token is good for two minutes and one use, so it is fetched when the form is sent, and a second click is dropped.
// The form is reached through its prototype, because a field named `submit` hides the method of that name.
const script = new Html(`
{
  const widget = document.getElementById('captcha');
  const failure = document.getElementById('captcha-failure');
  const form = widget.closest('form');
  const { version, sitekey } = widget.dataset;
  let isSending = false;
  const send = () => {
    isSending = true;
    HTMLFormElement.prototype.submit.call(form);
  };
  const fail = () => {
    isSending = false;
    failure.hidden = false;
  };
  const sendWithScore = async () => {
    isSending = true;
    await new Promise((ready) => grecaptcha.ready(ready));
    widget.querySelector('input').value = await grecaptcha.execute(sitekey, { action: '${CAPTCHA_ACTION}' });
    send();
  };
  const steps = { v3: sendWithScore, v2: async () => send(), 'v2-invisible': async () => grecaptcha.execute() };
  Object.assign(window, { captchaPassed: send, captchaFailed: fail });
  addEventListener('pageshow', () => (isSending = false));
  addEventListener('submit', (event) => {
    event.preventDefault();
    if (!window.grecaptcha) fail();
    else if (!isSending) steps[version]().catch(fail);
  });
}
`);

/** What stands above the submit button. */
export function renderCaptcha({ recaptchaVersion: version, recaptchaSiteKey }: FormConfig, nonce: string): Html {
  if (recaptchaSiteKey === undefined) {
    return markup`<p class="error">This page cannot send the form until its owner sets <code>recaptchaSiteKey</code>.</p>`;
  }
  const isScored = version === 'v3';
  const widget = attributes({
    id: 'captcha',
    class: !isScored && 'g-recaptcha',
    'data-sitekey': recaptchaSiteKey,
    'data-version': version,
    'data-error-callback': !isScored && 'captchaFailed',
    ...(version === 'v2-invisible' && { 'data-size': 'invisible', 'data-callback': 'captchaPassed' }),
  });
  const source = isScored ? `${API}?render=${encodeURIComponent(recaptchaSiteKey)}` : API;
  return markup`<div>
<div${widget}>${isScored && markup`<input type="hidden" name="${formControls.captcha}">`}</div>
${version !== 'v2' && markup`<p class="hint">This form is protected by reCAPTCHA.</p>`}
<p class="error" id="captcha-failure" role="alert" hidden>The spam check could not be loaded. Check your connection and any content blocker, then try again.</p>
<noscript><p class="error">Turn on JavaScript to send this form. Its spam check needs it.</p></noscript>
</div>
<script nonce="${nonce}">${script}</script>
<script nonce="${nonce}" src="${source}" async defer></script>
`;
}
