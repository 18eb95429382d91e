import type { WebhookConfig } from '@warren/contracts';
import { AddressRanges } from '@warren/runtime';
import { rejectQuietly } from '../../deliveries/rejection.ts';
import { type Call, headerOf } from '../../http/call.ts';
import { decompress } from '../../http/read-body.ts';
import { isSameSecret } from '../../http/same-secret.ts';
import type { Provider } from './providers/provider.ts';
import { isSignedBy, replayFault, type SigningSettings } from './signature.ts';

const unverified = (reason: string) => rejectQuietly(401, reason);

/** Decides whether a delivery is genuine. Every refusal is the same bare 401 to the sender. */
export class Verifier {
  /** Headers that must not be stored. With a signature, whoever reads a run could send its delivery again. */
  readonly credentialHeaders: ReadonlySet<string>;
  private readonly signing: SigningSettings;
  private readonly addresses: AddressRanges;

  constructor(
    private readonly config: WebhookConfig,
    private readonly provider: Provider,
  ) {
    const { secret, hashAlgorithm, ipWhitelist, requiredHeaders } = config;
    if (secret === undefined) throw new SyntaxError('It has no secret.');
    this.signing = { secret, hashAlgorithm };
    this.addresses = new AddressRanges(ipWhitelist);
    const withValue = Object.keys(requiredHeaders).filter((name) => requiredHeaders[name] !== true);
    const names = [provider.signatureHeader, 'X-Hub-Signature', ...withValue];
    this.credentialHeaders = new Set(names.map((name) => name.toLowerCase()));
  }

  /** The checks that need no body. */
  checkSender(call: Call): void {
    if (!this.addresses.isEmpty && !this.addresses.includes(call.clientAddress)) {
      throw unverified(`The address ${call.clientAddress} is not in ipWhitelist.`);
    }
    for (const [name, expected] of Object.entries(this.config.requiredHeaders)) {
      const given = headerOf(call, name.toLowerCase());
      if (given === undefined) throw unverified(`The required header ${name} is missing.`);
      // Node reads a header's bytes as Latin-1, and senders write UTF-8.
      if (expected !== true && !isSameSecret(Buffer.from(given, 'latin1').toString(), expected)) {
        throw unverified(`The required header ${name} has the wrong value.`);
      }
    }
  }

  async checkSignature(call: Call, bytes: Buffer): Promise<void> {
    const { signatureHeader } = this.provider;
    const value = headerOf(call, signatureHeader.toLowerCase());
    if (value === undefined) throw unverified(`The signature header ${signatureHeader} is missing.`);
    const signature = this.provider.readSignature(value, (name) => headerOf(call, name), this.config);
    if (!signature) throw unverified(`The signature in ${signatureHeader} is malformed, or lacks its timestamp.`);

    if (!isSignedBy(this.signing, signature, bytes)) {
      // Some senders sign first, and leave compression to their HTTP client.
      const content = await decompress(call, bytes, this.config.maxBodySize).catch(() => bytes);
      if (content === bytes || !isSignedBy(this.signing, signature, content)) {
        throw unverified('The signature does not match the body. Check that the sender has the same secret.');
      }
    }
    const fault = replayFault(signature, this.config.replayWindowSeconds, Date.now());
    if (fault) throw unverified(fault);
  }
}
