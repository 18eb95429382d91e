import type { Json } from '@warren/contracts';
import { type Provider, textAt, valueAt } from './provider.ts';

const PROBE_BYTES = 1024;

/** Events, interactions and slash commands each name a user or a channel in their own way. */
const idOf = (body: Json, what: string) =>
  textAt(body, 'event', what) ?? textAt(body, what, 'id') ?? textAt(body, `${what}_id`) ?? null;

export const slack: Provider = {
  signatureHeader: 'X-Slack-Signature',
  wrapsPayload: true,

  readSignature(value, header) {
    const timestamp = header('x-slack-request-timestamp');
    if (!timestamp || !value.startsWith('v0=')) return undefined;
    return { digests: [value.slice('v0='.length)], timestamp, prefix: `v0:${timestamp}:` };
  },

  describe(body) {
    const command = textAt(body, 'command');
    const type = textAt(body, 'event', 'type') ?? textAt(body, 'type') ?? (command ? 'slash_command' : null);
    return {
      type,
      subtype: command,
      deliveryId: textAt(body, 'event_id') ?? textAt(body, 'trigger_id'),
      handshake: type === 'url_verification' ? { challenge: valueAt(body, 'challenge') } : undefined,
      parsed: {
        event_id: valueAt(body, 'event_id'),
        team_id: idOf(body, 'team'),
        user_id: idOf(body, 'user'),
        channel_id: idOf(body, 'channel'),
        text: valueAt(body, 'event', 'text') ?? valueAt(body, 'text'),
        command: command ?? null,
        response_url: valueAt(body, 'response_url'),
      },
    };
  },

  isProbe: (bytes) => bytes.length < PROBE_BYTES && new URLSearchParams(bytes.toString()).get('ssl_check') === '1',
};
