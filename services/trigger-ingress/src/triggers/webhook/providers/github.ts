import { type Provider, textAt, valueAt } from './provider.ts';

export const github: Provider = {
  signatureHeader: 'X-Hub-Signature-256',
  wrapsPayload: true,

  readSignature: (value) => (value.startsWith('sha256=') ? { digests: [value.slice('sha256='.length)] } : undefined),

  describe(body, header) {
    const type = header('x-github-event') ?? null;
    const deliveryId = header('x-github-delivery');
    const action = textAt(body, 'action');
    return {
      type,
      subtype: type && action ? `${type}.${action}` : undefined,
      deliveryId,
      parsed: {
        delivery_id: deliveryId ?? null,
        action: action ?? null,
        repository: valueAt(body, 'repository', 'full_name'),
        sender: valueAt(body, 'sender', 'login'),
        ref: valueAt(body, 'ref'),
        number: valueAt(body, 'pull_request', 'number') ?? valueAt(body, 'issue', 'number'),
      },
    };
  },
};
