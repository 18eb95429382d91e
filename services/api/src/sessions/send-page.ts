import { hash } from 'node:crypto';
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { Html, markup, pageStyles } from '@warren/runtime';

const STYLE = new Html(`${pageStyles.text}
main { max-width: 28rem; }
.brand { margin-bottom: 1rem; color: var(--accent); font-weight: 700; letter-spacing: 0.02em; }
.choice {
  display: block; margin-top: 1.25rem; padding: 0.625rem 1rem; font-weight: 600; text-align: center;
  text-decoration: none; border: 1px solid var(--edge); border-radius: 0.375rem;
}
.choice:hover { border-color: var(--accent); }
.or { display: flex; gap: 0.75rem; align-items: center; margin: 1.25rem 0 -0.75rem; color: var(--muted); }
.or::before, .or::after { content: ''; flex: 1; border-top: 1px solid var(--line); }
.framing, .framing main, .framing iframe {
  display: block; width: 100%; max-width: none; height: 100dvh; margin: 0; padding: 0; border: 0;
}
.framing iframe { color-scheme: light; background: #fff; }
`);
const POLICY = `default-src 'none'; style-src 'sha256-${hash('sha256', STYLE.text, 'base64')}'; img-src data:; base-uri 'none'`;

export interface Page {
  title: string;
  content: Html;
  status?: number;
  headers?: OutgoingHttpHeaders;
  /** `framing` fills the window with an app's frame, and `framed` stands in for the app within it. */
  place?: 'alone' | 'framing' | 'framed';
}

const POLICY_OF = {
  alone: "frame-ancestors 'none'",
  // An app may send its frame to another site.
  framing: "frame-ancestors 'self'; frame-src *",
  framed: "form-action 'none'",
};

export function sendPage(response: ServerResponse, page: Page): void {
  const { title, content, status = 200, headers, place = 'alone' } = page;
  const isFraming = place === 'framing';
  const { text } = markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${title} · Warren</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body class="${isFraming ? 'framing' : 'alone'}">
<main>
${!isFraming && markup`<p class="brand">Warren</p><h1>${title}</h1>`}
${content}
</main>
</body>
</html>
`;
  response.writeHead(status, {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': `${POLICY}; ${POLICY_OF[place]}`,
    'x-content-type-options': 'nosniff',
    // Not `no-referrer`, with which a form is posted from the origin `null`.
    'referrer-policy': 'same-origin',
    'cache-control': 'no-store',
    ...headers,
  });
  response.end(text);
}

export function redirect(response: ServerResponse, location: string, headers?: OutgoingHttpHeaders): void {
  response.writeHead(303, { location, 'cache-control': 'no-store', ...headers }).end();
}
