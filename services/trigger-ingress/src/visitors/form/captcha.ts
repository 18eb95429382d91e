import { type FormConfig, formControls } from '@warren/contracts';
import { type Egress, problem } from '@warren/runtime';
import { z } from 'zod';
import { rejectForNow, Rejection } from '../../deliveries/rejection.ts';

export const CAPTCHA_ACTION = 'submit';

const TIMEOUT_MS = 10_000;
const LONGEST_TOKEN = 16_384;
const OWNERS_FAULT = /^(?:missing|invalid)-input-secret$|^invalid-keys$/;

const verdictSchema = z.object({
  success: z.boolean(),
  score: z.number().optional(),
  action: z.string().optional(),
  'error-codes': z.array(z.string()).default([]),
});
type Verdict = z.infer<typeof verdictSchema>;

/** The visitor is not told why, which would help a bot to tune itself. */
export class CaptchaRejection extends Rejection {
  constructor(
    reason: string,
    readonly wasTokenSpent = false,
  ) {
    const errors = [{ field: formControls.captcha, message: 'Must be a fresh reCAPTCHA token that passes.' }];
    super(reason, problem(403, { code: 'CaptchaFailed', detail: 'The CAPTCHA was not passed. Try again.', errors }));
  }
}

/** Asks reCAPTCHA about a visitor's token. */
export class Captcha {
  private readonly secret: string;

  constructor(
    private readonly config: FormConfig,
    private readonly egress: Egress,
  ) {
    this.secret = config.recaptchaSecretKey ?? '';
  }

  /** Resolves to the score, if there is one. Throws a `Rejection` unless the visitor passes. */
  async verify(token: string | undefined, clientAddress: string): Promise<number | null> {
    if (!token) throw new CaptchaRejection(`There is no CAPTCHA token in ${formControls.captcha}.`);
    if (token.length > LONGEST_TOKEN) throw new CaptchaRejection('The CAPTCHA token is too long to be one.');
    const { success, score, action, 'error-codes': codes } = await this.ask(token, clientAddress);
    if (!success) {
      const cause = this.masked(codes.join(', ')) || 'no reason given';
      if (codes.some((code) => OWNERS_FAULT.test(code))) throw rejectForNow(`recaptchaSecretKey is refused: ${cause}.`);
      throw new CaptchaRejection(`reCAPTCHA refused the token: ${cause}.`, codes.includes('timeout-or-duplicate'));
    }
    const { captchaScoreThreshold: threshold, recaptchaSiteKey } = this.config;
    if (score !== undefined && score < threshold) {
      throw new CaptchaRejection(`The CAPTCHA score of ${score} is below the threshold of ${threshold}.`);
    }
    // Without a site key, the token comes from the owner's own page, which names its action as it likes.
    if (recaptchaSiteKey !== undefined && action && action !== CAPTCHA_ACTION) {
      throw new CaptchaRejection(`The CAPTCHA token was made for another action than "${CAPTCHA_ACTION}".`);
    }
    return score ?? null;
  }

  private async ask(token: string, clientAddress: string): Promise<Verdict> {
    const fields = new URLSearchParams({ secret: this.secret, response: token });
    if (clientAddress !== 'unknown') fields.set('remoteip', clientAddress);
    const unavailable = (cause: string) => rejectForNow(`The CAPTCHA cannot be verified: ${this.masked(cause)}`);
    const { status, body } = await this.egress
      .request({
        url: this.config.recaptchaVerifyUrl,
        method: 'POST',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
        body: fields.toString(),
        signal: AbortSignal.timeout(TIMEOUT_MS),
        followRedirects: false,
        maxBytes: 64 * 1024,
      })
      .catch((error: unknown) => {
        const { message, code = 'the request failed' } = error as NodeJS.ErrnoException;
        throw unavailable(message || code);
      });
    if (status !== 200) throw unavailable(`recaptchaVerifyUrl answered ${status}.`);
    try {
      return verdictSchema.parse(JSON.parse(body.toString()));
    } catch {
      throw unavailable('recaptchaVerifyUrl did not answer with a verdict.');
    }
  }

  private masked(text: string): string {
    return text.replaceAll(this.secret, '[secret]');
  }
}
