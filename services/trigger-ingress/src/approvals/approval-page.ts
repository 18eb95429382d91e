import { hash } from 'node:crypto';
import { type Approval, APPROVAL_COMMENT_LENGTH } from '@warren/contracts';

const STYLE = `
:root { color-scheme: light dark; font: 100%/1.5 system-ui, sans-serif }
body { margin: 0 auto; max-width: 36rem; padding: 2rem 1rem }
h1 { font-size: 1.5rem }
p { overflow-wrap: anywhere; white-space: pre-wrap }
label { display: block; font-weight: 600; margin-top: 1.5rem }
textarea { box-sizing: border-box; font: inherit; margin: 0.25rem 0 1rem; padding: 0.5rem; width: 100% }
button { border: 0; border-radius: 0.375rem; color: #fff; cursor: pointer; font: inherit; margin-right: 0.5rem; padding: 0.625rem 1.5rem }
button[value='approved'] { background: #15703c }
button[value='rejected'] { background: #b3261e }`;

export const PAGE_HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy': `default-src 'none'; style-src 'sha256-${hash('sha256', STYLE, 'base64')}'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'`,
  'x-content-type-options': 'nosniff',
};

const HEADINGS: Record<Approval['status'], string> = {
  pending: 'Your decision is needed',
  approved: 'This request is approved',
  rejected: 'This request is rejected',
  expired: 'This request has expired',
  withdrawn: 'This request was withdrawn',
};

const escaped = (text: string) => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

// With no action, it posts to the page's own address, token included.
const FORM = `<form method="post">
<label for="comment">Comment (optional)</label>
<textarea id="comment" name="comment" rows="3" maxlength="${APPROVAL_COMMENT_LENGTH / 2}"></textarea>
<button name="decision" value="approved">Approve</button><button name="decision" value="rejected">Reject</button>
</form>`;

export function page(heading: string, text: string, rest = ''): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${escaped(heading)}</title>
<style>${STYLE}</style>
</head>
<body><main><h1>${escaped(heading)}</h1><p>${escaped(text)}</p>${rest}</main></body>
</html>`;
}

export const approvalPage = ({ status, message }: Approval): string =>
  page(HEADINGS[status], message, status === 'pending' ? FORM : '');
