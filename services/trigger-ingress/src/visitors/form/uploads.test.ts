import { hash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { buffer, json } from 'node:stream/consumers';
import { Blobs } from '@warren/blobs';
import { eventually } from '@warren/testing';
import { usePlatform } from '../../test-support/platform.ts';
import { BROWSER, deployForm, multipart } from './test-support/forms.ts';

const MEGABYTE = 1024 * 1024;
const platform = usePlatform();
const file = (name, content = 'x', type = 'text/plain') => new File([content], name, { type });
const uploadForm = (field = {}, config = {}) =>
  deployForm(platform, {
    maxFileSize: 1,
    formFields: [
      { name: 'doc', type: 'file', ...field },
      { name: 'note', maxLength: 10 },
    ],
    ...config,
  });

const countOf = async (table) => (await platform.database.query(`SELECT count(*)::int FROM ingress.${table}`))[0].count;
async function contentAt(url) {
  const blobs = platform.replicas[0].appOf('trigger-ingress').get(Blobs);
  return buffer((await blobs.open(platform.organisationId, url)).stream);
}
beforeEach(() => platform.database.query('DELETE FROM ingress.blobs'));

/** A post whose file has begun, and whose end is up to the test. */
function beginUpload(form, bytes) {
  const post = request(form.url, { method: 'POST', headers: { 'content-type': 'multipart/form-data; boundary=b' } });
  post
    .on('error', () => undefined)
    .write('--b\r\ncontent-disposition: form-data; name="doc"; filename="a.bin"\r\n\r\n');
  post.write(Buffer.alloc(bytes));
  return post;
}

it('stores a file of exactly the limit, and describes it in `files` and under its field', async () => {
  const bytes = randomBytes(MEGABYTE);
  const form = await uploadForm();
  const input = await platform.inputOf(
    await form.send(multipart({ doc: file('a.bin', bytes, 'image/png'), note: 'hi' })),
  );
  const { url } = input.files[0];
  const doc = {
    field: 'doc',
    filename: 'a.bin',
    contentType: 'image/png',
    size: MEGABYTE,
    sha256: hash('sha256', bytes),
    url,
    s3_url: url,
  };
  expect([input.files, input.form_data]).toEqual([[doc], { doc, note: 'hi' }]);
  expect((await contentAt(url)).equals(bytes)).toBe(true);
});

it.each([
  ['señal-表.txt', 'señal-表.txt'],
  ['../../x', 'x'],
  ['C:\\Users\\ada\\cv.pdf', 'cv.pdf'],
])('names the upload %s as %s, which is no part of where it is kept', async (sent, filename) => {
  const form = await uploadForm();
  const [upload] = (await platform.inputOf(await form.send(multipart({ doc: file(sent, 'content') })))).files;
  expect(upload).toMatchObject({ filename, url: expect.stringMatching(/\/blobs\/[\w-]+[\da-f-]{36}$/) });
  expect(String(await contentAt(upload.url))).toBe('content');
});

it('tells an empty file, and a file without a name, from an input that was left empty', async () => {
  const form = await uploadForm({ multiple: true });
  const doc = [file('empty.txt', ''), file('', '', 'application/octet-stream'), file('..', 'abc')];
  const { form_data: data } = await platform.inputOf(await form.send(multipart({ doc })));
  expect(data.doc.map(({ size }) => size)).toEqual([0, 3]);
});

it('takes the accepted types, by extension or media type', async () => {
  const form = await uploadForm({ multiple: true, accept: 'pdf, image/*' });
  expect((await form.send(multipart({ doc: [file('A.PDF'), file('b', 'x', 'image/png')] }))).status).toBe(200);
});

it.each([
  [
    'a file past the limit',
    { multiple: true },
    { doc: [file('a'), file('b', Buffer.alloc(MEGABYTE + 1))] },
    413,
    'limit of 1 MB',
  ],
  ["a file past its field's limit", { maxSize: 0.001 }, { doc: file('a', Buffer.alloc(2000)) }, 413, '0.001 MB'],
  ['too many files', { multiple: true }, { doc: Array(21).fill(file('a')) }, 413, 'limit of 20'],
  ['a second file', {}, { doc: [file('a'), file('b')] }, 400, 'only one'],
  ['another type', { accept: ['.pdf'] }, { doc: file('a.pdf.exe') }, 400, 'of type .pdf'],
  ['a fault in a later field', {}, { doc: file('a'), note: 'far too long a note' }, 400, 'at most 10'],
  ['a file in a text field', {}, { doc: file('a'), note: file('b') }, 400, 'does not take a file'],
])('refuses %s, and keeps nothing', async (_, field, fields, status, cause) => {
  const form = await uploadForm(field);
  for (const headers of [{}, BROWSER]) {
    expect(await form.send(multipart(fields), headers)).toMatchObject({ status, text: expect.stringContaining(cause) });
  }
  expect([await countOf('blobs'), await form.runIds()]).toEqual([0, []]);
});

it('keeps no second copy for a repeat, none past the rate limit, and none of an unknown field', async () => {
  const form = await uploadForm({}, { rateLimit: 1 });
  const send = (_submission) => form.send(multipart({ doc: file('a'), other: file('b'), _submission }));
  const answers = [await send('1'), await send('1'), await send('2')];
  expect([answers.map(({ status }) => status), await countOf('blobs')]).toEqual([[200, 200, 429], 1]);
  expect((await platform.inputOf(answers[0])).validation.warnings).toMatchObject([{ field: 'other' }]);
});

it('takes a changed file of the same name as a new submission, but not one that a reload sends empty', async () => {
  const form = await uploadForm();
  const runIds = [];
  for (const content of ['draft', '', 'final', 'final', 'draft']) {
    runIds.push((await form.send(multipart({ doc: file('cv.txt', content), _submission: 'page' }))).body.runId);
  }
  const [second, first] = await form.runIds();
  expect(runIds).toEqual([first, first, second, second, first]);
});

it('gives a browser back what it typed behind a file that is too large', async () => {
  const form = await uploadForm();
  const { text } = await form.send(multipart({ doc: file('a', Buffer.alloc(3 * MEGABYTE)), note: 'kept' }), BROWSER);
  expect(text).toContain('value="kept"');
});

it('refuses another client as soon as its file passes the limit', async () => {
  const post = beginUpload(await uploadForm(), 2 * MEGABYTE);
  const [response] = await once(post, 'response');
  expect(await json(response)).toMatchObject({ status: 413, code: 'TooLarge', errors: [{ field: 'doc' }] });
  post.destroy();
});

it('stores a file while it arrives, and drops it when the sender hangs up', async () => {
  const form = await uploadForm({}, { maxFileSize: 100 });
  const post = beginUpload(form, 2 * MEGABYTE);
  await eventually(async () => expect(await countOf('blob_chunks')).toBeGreaterThan(1));
  post.destroy();
  await eventually(async () => expect(await form.reasons()).toEqual([expect.stringContaining('hung up')]));
  expect(await countOf('blobs')).toBe(0);
});

it('also stores form data of more than 5 KB as a blob', async () => {
  const form = await deployForm(platform);
  const dataOf = (bytes) => ({ a: 'x'.repeat(bytes - '{"a":""}'.length) });
  expect((await platform.inputOf(await form.post(dataOf(5120)))).form_data_s3_url).toBeNull();
  const input = await platform.inputOf(await form.post(dataOf(5121)));
  expect([input.form_data, JSON.parse(await contentAt(input.form_data_s3_url))]).toEqual([dataOf(5121), dataOf(5121)]);
});
