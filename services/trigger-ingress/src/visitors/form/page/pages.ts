import { randomBytes, randomUUID } from 'node:crypto';
import type { OutgoingHttpHeaders } from 'node:http';
import { type Fault, type FormConfig, formControls, type FormField } from '@warren/contracts';
import { attributes, type Html, markup, pageStyles } from '@warren/runtime';
import type { Submission } from '../submission.ts';
import { captchaPolicy, renderCaptcha } from './captcha-widget.ts';
import { idOfField, renderField } from './field.ts';

export interface Page {
  headers: OutgoingHttpHeaders;
  text: string;
}

/** Why the form is shown again. */
export interface Setback {
  message: string;
  errors: Fault[];
  submission: Submission;
  /** Kept where the submission may have been stored after all, so that sending it again starts no second run. */
  pageId?: string;
}

const newNonce = () => randomBytes(16).toString('base64');

/** A browser cannot be given a file back, and its visitor must not send the form again without noticing that. */
function withLostFiles(setback: Setback): Setback {
  const names = new Set(setback.submission.uploads.map(({ field }) => field));
  for (const { field } of setback.errors) names.delete(field);
  const lost = [...names].map((field) => ({ field, message: 'Choose your file again.' }));
  return { ...setback, errors: [...setback.errors, ...lost] };
}

/** The pages of one form at one of its two addresses. */
export class Pages {
  /** Whether a post from the form's page may be answered with a redirect to another site. */
  readonly allowsRedirect: boolean;
  private readonly title: string;

  constructor(
    private readonly config: FormConfig,
    private readonly fields: FormField[],
    private readonly place: { path: string; isEmbedded: boolean },
  ) {
    this.allowsRedirect = config.redirectUrl !== undefined;
    this.title = config.formTitle ?? 'Form';
  }

  form(given?: Setback): Page {
    const setback = given && withLostFiles(given);
    const { description, enableCaptcha, submitLabel } = this.config;
    const nonce = newNonce();
    const enctype = this.fields.some(({ type }) => type === 'file') && 'multipart/form-data';
    const content = markup`<h1 dir="auto">${this.title}</h1>
${description && markup`<p class="lead" dir="auto">${description}</p>`}
${setback && this.summaryOf(setback)}
<form${attributes({ action: this.place.path, method: 'POST', enctype })}>
${this.fieldsAfter(setback)}${enableCaptcha && renderCaptcha(this.config, nonce)}
<input type="hidden" name="${formControls.submission}" value="${setback?.pageId ?? randomUUID()}">
<button type="submit">${submitLabel}</button>
</form>`;
    // Browsers hold every redirect after a post to `form-action`, and the owner's page may redirect again.
    const policy = [`form-action 'self'${this.allowsRedirect ? ' https: http:' : ''}`];
    if (enableCaptcha) policy.push(...captchaPolicy(nonce));
    return this.page(setback ? `Error: ${this.title}` : this.title, content, nonce, policy);
  }

  success(message: string, onwardUrl?: string): Page {
    const content = markup`<div class="done">
<svg viewBox="0 0 24 24" aria-hidden="true"><circle cx="12" cy="12" r="11"/><path d="m7 12.5 3.5 3.5 6.5-7"/></svg>
<h1 dir="auto">${this.config.formTitle ?? 'Sent'}</h1>
<p class="message" role="status" dir="auto">${message}</p>
${onwardUrl && markup`<p><a href="${onwardUrl}">Continue</a></p>`}
</div>`;
    return this.page(`Sent: ${this.title}`, content, newNonce(), ["form-action 'none'"]);
  }

  private fieldsAfter({ errors = [], submission }: Partial<Setback> = {}): Html[] {
    return this.fields.map((field, position) =>
      renderField(field, position, {
        given: submission?.values.get(field.name) ?? null,
        error: errors.find((error) => error.field === field.name)?.message,
      }),
    );
  }

  private summaryOf({ message, errors }: Setback): Html {
    const placed = errors.map((error) => ({ error, at: this.fields.findIndex(({ name }) => name === error.field) }));
    const items = placed
      .sort((a, b) => a.at - b.at)
      .map(({ error, at }) => {
        const field = this.fields[at];
        const name = field ? markup`<a href="#${idOfField(at)}">${field.label}</a>` : error.field;
        return markup`<li>${name}: ${error.message}</li>`;
      });
    return markup`<div class="problem" role="alert" tabindex="-1" autofocus>
<p class="message" dir="auto">${message}</p>${items.length > 0 && markup`<ul>${items}</ul>`}
</div>`;
  }

  private page(title: string, content: Html, nonce: string, ownPolicy: string[]): Page {
    const { isEmbedded } = this.place;
    const policy = ["default-src 'none'", "base-uri 'none'", `style-src 'nonce-${nonce}'`, 'img-src data:'];
    if (!isEmbedded) policy.push("frame-ancestors 'none'");
    const { text } = markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${title}</title>
<link rel="icon" href="data:,">
<style nonce="${nonce}">${pageStyles}</style>
</head>
<body class="${isEmbedded ? 'embedded' : 'alone'}">
<main>
${content}
</main>
</body>
</html>
`;
    const headers = {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': [...policy, ...ownPolicy].join('; '),
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'strict-origin-when-cross-origin',
      // Not `no-store`, with which the Back button would lose what was typed.
      'cache-control': 'private, no-cache',
      ...(!isEmbedded && { 'x-frame-options': 'DENY' }),
    };
    return { headers, text };
  }
}
