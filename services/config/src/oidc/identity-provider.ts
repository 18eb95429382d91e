import { createHmac } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { emailSchema, labelSchema, Refusal } from '@warren/contracts';
import { type Logger, LOGGER, ServiceContext } from '@warren/runtime';
import * as oidc from 'openid-client';
import { z } from 'zod';
import { type OidcSettings, readOidcSettings } from './settings.ts';

const TIMEOUT_SECONDS = 5;
const REDISCOVER_MS = 3_600_000;

interface Flow {
  flowSecret: string;
  redirectUri: string;
}

/** Who the provider says has signed in. */
export interface Person {
  issuer: string;
  subject: string;
  /** Only an address that the provider has verified. */
  email: string | undefined;
  name: string | null;
}

/** The lower case of the Kelvin sign is `k`, so an address with one would pass for another person's. */
const keepsItsLetters = (text: string) => text.toLowerCase().toUpperCase() === text.toUpperCase();

const profileSchema = z.object({
  email: z.string().refine(keepsItsLetters).pipe(emailSchema).optional().catch(undefined),
  // Amazon Cognito sends it as text.
  email_verified: z.literal([true, 'true']).optional().catch(undefined),
  name: labelSchema(200).nullable().catch(null),
});

function proofsOf(flowSecret: string) {
  const derive = (purpose: string) => createHmac('sha256', flowSecret).update(purpose).digest('base64url');
  return { state: derive('state'), nonce: derive('nonce'), verifier: derive('verifier') };
}

/** In the body where the provider takes that, since providers differ on how Basic's two parts are escaped. */
function clientAuthentication(secret: string | undefined): oidc.ClientAuth {
  if (!secret) return oidc.None();
  return (server, ...request) => {
    const takesPost = server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
    (takesPost ? oidc.ClientSecretPost : oidc.ClientSecretBasic)(secret)(server, ...request);
  };
}

/** For the log. The errors themselves hold the provider's answer, tokens and all. */
function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return 'unknown';
  const code = error instanceof oidc.ResponseBodyError ? ` (${error.error})` : '';
  const status = error instanceof oidc.WWWAuthenticateChallengeError ? ` (status ${error.status})` : '';
  const inner = error.cause instanceof Error && !(error.cause instanceof SyntaxError) ? `: ${error.cause.message}` : '';
  return error.message + code + status + inner;
}

/** The operator's OpenID Connect provider. No user chooses its address, so the egress guard does not apply. */
@Injectable()
export class IdentityProvider {
  readonly settings: OidcSettings | undefined;
  private discovered?: { at: number; client: Promise<oidc.Configuration> };

  constructor(
    context: ServiceContext,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.settings = readOidcSettings(context.env);
  }

  requireSettings(): OidcSettings {
    if (this.settings) return this.settings;
    throw new Refusal('NotFound', 'Single sign-on is not set up. Sign in with a password.');
  }

  async authorizationUrl({ flowSecret, redirectUri }: Flow): Promise<string> {
    const { state, nonce, verifier } = proofsOf(flowSecret);
    return oidc.buildAuthorizationUrl(await this.client(), {
      redirect_uri: redirectUri,
      scope: 'openid email profile',
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      state,
      nonce,
    }).href;
  }

  /** `query` is what the provider sent the browser back with. */
  async identify(flow: Flow, query: string): Promise<Person> {
    const client = await this.client();
    try {
      const { subject, claims } = await redeem(client, flow, query);
      const { email, email_verified: isVerified, name } = profileSchema.parse(claims);
      return { issuer: this.requireSettings().issuer.href, subject, email: isVerified && email, name };
    } catch (error) {
      throw this.refusalOf(error);
    }
  }

  /** Found on first use, so that Warren starts, and passwords work, while the provider is away. */
  private client(): Promise<oidc.Configuration> {
    if (this.discovered && Date.now() - this.discovered.at < REDISCOVER_MS) return this.discovered.client;
    const { issuer, clientId, clientSecret } = this.requireSettings();
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- the settings take plain HTTP only on loopback
    const plainHttp = issuer.protocol === 'http:' ? [oidc.allowInsecureRequests] : [];
    const options = { timeout: TIMEOUT_SECONDS, execute: [oidc.enableNonRepudiationChecks, ...plainHttp] };
    const client = oidc
      .discovery(issuer, clientId, undefined, clientAuthentication(clientSecret), options)
      .catch((error: unknown) => {
        this.discovered = undefined;
        this.logger.warn({ reason: reasonOf(error) }, 'Could not read the discovery document of WARREN_OIDC_ISSUER');
        throw new Refusal('Unavailable', "The provider cannot be reached. Try again, or have Warren's log checked.");
      });
    this.discovered = { at: Date.now(), client };
    return client;
  }

  private refusalOf(error: unknown): Refusal {
    if (error instanceof oidc.AuthorizationResponseError) {
      const code = /^\w{1,60}$/.test(error.error) ? ` (${error.error})` : '';
      return new Refusal('Unauthenticated', `The provider did not sign you in${code}. Try again, or ask its admin.`);
    }
    this.logger.warn({ reason: reasonOf(error) }, 'Could not verify a sign-in through WARREN_OIDC_ISSUER');
    return new Refusal(
      'Unauthenticated',
      "The provider's answer could not be verified. Try again. If it keeps failing, Warren's log has the cause.",
    );
  }
}

async function redeem(client: oidc.Configuration, { flowSecret, redirectUri }: Flow, query: string) {
  const { state, nonce, verifier } = proofsOf(flowSecret);
  const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
  const tokens = await oidc.authorizationCodeGrant(client, new URL(`${redirectUri}?${query}`), checks);
  const claims = tokens.claims();
  if (!claims) throw new Error('There is no ID token');
  // The address and its being verified are read from one source, never one from each.
  const isComplete = claims.email !== undefined && claims.email_verified !== undefined;
  if (isComplete || !client.serverMetadata().userinfo_endpoint) return { subject: claims.sub, claims };
  return { subject: claims.sub, claims: await oidc.fetchUserInfo(client, tokens.access_token, claims.sub) };
}
