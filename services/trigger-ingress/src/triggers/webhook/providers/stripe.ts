import { type Provider, textAt, valueAt } from './provider.ts';

export const stripe: Provider = {
  signatureHeader: 'Stripe-Signature',

  readSignature(value) {
    const entries = value.split(',').map((entry) => entry.trim().split('='));
    const valuesOf = (scheme: string) => entries.flatMap(([key, given]) => (key === scheme && given ? [given] : []));
    const [timestamp] = valuesOf('t');
    // There are several while a secret is being rolled.
    const digests = valuesOf('v1');
    return timestamp && digests.length > 0 ? { digests, timestamp, prefix: `${timestamp}.` } : undefined;
  },

  describe: (body) => ({
    type: textAt(body, 'type') ?? null,
    deliveryId: textAt(body, 'id'),
    parsed: {
      id: valueAt(body, 'id'),
      type: valueAt(body, 'type'),
      created: valueAt(body, 'created'),
      livemode: valueAt(body, 'livemode'),
      object: valueAt(body, 'data', 'object'),
    },
  }),
};
