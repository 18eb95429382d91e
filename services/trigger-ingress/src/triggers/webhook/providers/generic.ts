import { isJsonObject } from '@warren/contracts';
import { type Provider, textAt } from './provider.ts';

export const generic: Provider = {
  signatureHeader: 'X-Webhook-Signature',

  readSignature(value, _header, { hashAlgorithm }) {
    const [, named = hashAlgorithm, digest] = /^(?:(\w+)=)?([\da-f]+)$/i.exec(value) ?? [];
    return digest && named.toLowerCase() === hashAlgorithm ? { digests: [digest] } : undefined;
  },

  describe: (body, header) => ({
    type:
      header('x-webhook-event') ??
      header('x-event-type') ??
      textAt(body, 'event') ??
      textAt(body, 'event_type') ??
      textAt(body, 'type') ??
      null,
    parsed: isJsonObject(body) ? body : {},
  }),
};
