import { createHash, createHmac } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT, run } from '../test-support/commands.ts';

export const folderOfFormat = (format) => path.join(ROOT, 'e2e/src/stored-data/formats', String(format));

/** What the recorder put in, for the test to get out again. None of it guards anything real. */
export const known = {
  signingSecret: 'throwaway-signing-secret',
  user: { email: 'user@example.com', password: 'throwaway password of a fixture' },
  upload: 'Grüße,\u0000 from a file\n',
  delivery: '{"order":9007199254740993,"note":"\\u0000 \\ud800 🐇"}',
};

/** The address is in stored URLs, so it cannot be a port of the moment. Old runs must stay to be compared. */
export const settings = { WARREN_PUBLIC_URL: 'http://warren.example.com', WARREN_RETENTION_DAYS: 'forever' };

export async function deliver(stack, workflowId, key) {
  const signature = createHmac('sha256', known.signingSecret).update(known.delivery).digest('hex');
  const response = await fetch(`${stack.url}/api/webhook/${workflowId}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'x-webhook-signature': signature, 'idempotency-key': key },
    body: known.delivery,
  });
  if (response.status !== 202) throw new Error(`A delivery got ${response.status}: ${await response.text()}`);
  return (await response.json()).runId;
}

export const postForm = (stack, address, fields) =>
  fetch(stack.url + address, { method: 'POST', body: new URLSearchParams(fields), redirect: 'manual' });

export async function chat(stack, workflowId, key) {
  const response = await fetch(`${stack.url}/api/chat/${workflowId}`, {
    method: 'POST',
    headers: { 'x-api-key': key },
    body: '{"sessionId":"one","message":"Hello"}',
  });
  return response.json();
}

export const migrationDigests = async () =>
  JSON.parse(await run(process.execPath, [path.join(ROOT, 'tools/migration-digests.js')]));

export function digestOfFolder(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)));
  const digest = createHash('sha256');
  for (const file of files.sort()) digest.update(`${file}\0`).update(readFileSync(path.join(folder, file)));
  return digest.digest('hex');
}
