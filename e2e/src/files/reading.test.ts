import { randomBytes } from 'node:crypto';
import { startHttpServer, startStack } from '@warren/testing';
import { startSmtpServer } from '@warren/testing/peers/smtp';
import { inBothArrangements } from '../runs/test-support/stacks.ts';

inBothArrangements((layout) => {
  let stack, mail;
  beforeAll(async () => {
    [stack, mail] = await Promise.all([startStack(layout), startSmtpServer()]);
  }, 120_000);
  afterAll(() => Promise.all([stack?.stop(), mail?.close()]), 60_000);

  it('streams a stored file that is too large to read on to another server', async () => {
    const server = await startHttpServer();
    const { url } = await stack.deploy({
      name: 'forward',
      trigger: {
        type: 'form',
        config: { enableCaptcha: false, maxFileSize: 20, formFields: [{ name: 'scan', type: 'file' }] },
      },
      nodes: [
        {
          id: 'put',
          type: 'http-request',
          config: { method: 'PUT', url: server.url, file: '{{ trigger.files[0].url }}' },
        },
      ],
    });
    const bytes = randomBytes(12 * 2 ** 20);
    const body = new FormData();
    body.set('scan', new File([bytes], 'scan.pdf', { type: 'application/pdf' }));
    await stack.waitForRun((await (await fetch(url, { method: 'POST', body })).json()).runId);
    await server.close();
    expect(server.requests.map(({ headers, rawBody }) => [headers['content-type'], rawBody.equals(bytes)])).toEqual([
      ['application/pdf', true],
    ]);
  });

  it("lets later nodes read and mail a form's upload, and no other organisation's nodes", async () => {
    const read = (url) => ({ id: 'read', type: 'http-request', config: { url } });
    const send = {
      url: mail.url,
      from: 'a@example.com',
      to: 'b@example.com',
      subject: 'A file',
      attachments: '{{ trigger.files }}',
    };
    const { url } = await stack.deploy({
      name: 'upload',
      trigger: { type: 'form', config: { enableCaptcha: false, formFields: [{ name: 'report', type: 'file' }] } },
      nodes: [read('{{ trigger.files[0].url }}'), { id: 'send', type: 'smtp', config: send }],
    });
    const body = new FormData();
    body.set('report', new File(['Größe: 5'], 'señal-表.txt', { type: 'text/plain' }));
    const run = await stack.waitForRun((await (await fetch(url, { method: 'POST', body })).json()).runId);
    expect(run.nodes.read.output.body).toBe('Größe: 5');
    expect(mail.messages[0].attachments.map(({ filename, content }) => [filename, String(content)])).toEqual([
      ['señal-表.txt', 'Größe: 5'],
    ]);

    const { key } = (await stack.api('POST', '/organisations', { name: 'Other', ownerEmail: 'o@example.com' })).body;
    const theirs = await stack.deploy(
      { name: 'peek', trigger: { type: 'manual' }, nodes: [read(run.trigger.files[0].url)] },
      { key },
    );
    const { runId } = (await stack.api('POST', `/workflows/${theirs.id}/runs`, {}, { key })).body;
    expect((await stack.waitForRun(runId, { key })).error.details.status).toBe(401);
  });
});
