import { Html } from './html.ts';

/** The look of the pages that Warren renders on the server. */
export const pageStyles = new Html(`
:root {
  color-scheme: light dark;
  --page: #f3f4f7; --card: #fff; --text: #1b1f29; --muted: #565e70; --line: #dfe2e9; --edge: #7d8597; --input: #fff;
  --accent: #2b54d0; --on-accent: #fff; --bad: #b3261e; --bad-tint: #fdf3f2; --good: #17753f;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #101218; --card: #1a1d26; --text: #e9ebf1; --muted: #a6adbd; --line: #2d3240; --edge: #757d91;
    --input: #12141b; --accent: #93afff; --on-accent: #0d1530; --bad: #ff9f96; --bad-tint: #2e1b1c; --good: #6fd69a;
  }
}
* { box-sizing: border-box; }
body {
  margin: 0; background: var(--card); color: var(--text); overflow-wrap: anywhere;
  font: 1rem/1.5 system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif;
}
main { max-width: 38rem; margin: 0 auto; padding: 1.5rem 1.25rem 2rem; }
@media (min-width: 42rem) {
  body.alone { background: var(--page); }
  .alone main {
    margin: 3rem auto; padding: 2.5rem; background: var(--card); border: 1px solid var(--line); border-radius: 0.75rem;
  }
}
h1 { margin: 0; font-size: 1.625rem; line-height: 1.25; }
p { margin: 0; }
a { color: var(--accent); }
:focus-visible, input:focus-within { outline: 2px solid var(--accent); outline-offset: 2px; }
.lead, .hint, .message { white-space: pre-line; }
.lead { margin-top: 0.5rem; color: var(--muted); }
form { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1.25rem; margin-top: 1.75rem; }
label { display: block; font-weight: 600; }
.optional, .hint { color: var(--muted); font-size: 0.875rem; font-weight: 400; overflow-wrap: break-word; }
.error { margin-top: 0.25rem; color: var(--bad); font-size: 0.9375rem; }
input, select, textarea, button { font: inherit; }
input, select, textarea {
  display: block; width: 100%; min-height: 2.75rem; margin: 0.375rem 0 0; padding: 0.5rem 0.75rem;
  color: inherit; background: var(--input); border: 1px solid var(--edge); border-radius: 0.375rem;
}
::placeholder { color: var(--muted); opacity: 1; }
textarea { resize: vertical; }
select {
  appearance: none; padding-right: 2.25rem; background-repeat: no-repeat; background-size: 6px 6px;
  background-image: linear-gradient(45deg, #0000 50%, currentcolor 50%), linear-gradient(135deg, currentcolor 50%, #0000 50%);
  background-position: right 20px center, right 14px center;
}
@media (forced-colors: active) { select { appearance: auto; } }
[aria-invalid] { border-color: var(--bad); box-shadow: 0 0 0 1px var(--bad); }
[type='file'] { padding: 0.375rem; border-style: dashed; }
[type='file'][aria-invalid] { border-style: solid; }
::file-selector-button {
  margin-inline-end: 0.75rem; padding: 0.25rem 0.75rem; font: inherit; color: inherit;
  background: var(--line); border: 0; border-radius: 0.25rem; cursor: pointer;
}
.tick { display: grid; grid-template-columns: auto minmax(0, 1fr); column-gap: 0.75rem; }
.tick input { width: 1.5rem; height: 1.5rem; min-height: 0; margin: 0; accent-color: var(--accent); }
.tick label { font-weight: 400; }
.tick p { grid-column: 2; }
button {
  min-height: 2.875rem; margin-top: 0.25rem; padding: 0.5rem 2rem; font-weight: 600;
  color: var(--on-accent); background: var(--accent); border: 0; border-radius: 0.375rem; cursor: pointer;
}
button:hover { filter: brightness(1.1); }
@media (min-width: 30rem) { button { justify-self: start; } }
.problem {
  margin-top: 1.5rem; padding: 0.875rem 1rem; background: var(--bad-tint);
  border-inline-start: 0.25rem solid var(--bad); border-radius: 0.375rem;
}
.problem:focus { outline: 0; }
.problem .message { font-weight: 600; }
.problem ul { margin: 0.375rem 0 0; padding-inline-start: 1.25rem; }
.problem li { padding: 0.125rem 0; }
.problem a { color: var(--bad); }
.done { padding: 2rem 0 1rem; text-align: center; }
.done svg { display: block; width: 3.5rem; margin: 0 auto 1rem; fill: none; stroke: var(--good); stroke-width: 1.5; }
.done p { margin-top: 0.75rem; font-size: 1.125rem; }
.g-recaptcha-response { display: none; }
`);
