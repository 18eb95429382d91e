import { z } from 'zod';
import { withShorthand } from '../basics/shorthand.ts';
import { anyCase, jsonObjectSchema, oneOrMany } from '../basics/values.ts';
import { roles } from '../identity/actor.ts';
import { endpointPathSchema } from './endpoint-path.ts';
import { expectedInputSchema, orJsonText } from './expected-input.ts';
import {
  httpMethodsSchema,
  httpUrlSchema,
  ipWhitelistSchema,
  maxBodySizeSchema,
  rateWindowsSchema,
  userJsonSchema,
} from './http-settings.ts';

const tokenClaims = {
  issuer: z.string().min(1).optional().describe("The token's `iss` must be this."),
  audience: z.string().min(1).optional().describe("The token's `aud` must hold this."),
  rolesClaim: z.string().min(1).default('roles').describe("The claim that holds the caller's roles. May be dotted."),
  requiredScopes: oneOrMany(z.string().min(1))
    .default([])
    .describe('The token must have all of these, in `scope` or `scp`.'),
};

const credentialType = <Type extends string>(type: Type) => z.literal(type).describe('The kind of credential.');

const authenticationSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: credentialType('api-key') }),
  z
    .strictObject({
      type: credentialType('jwt'),
      secret: z.string().min(1).optional().describe('For `jwt`: verifies tokens signed with HS256, HS384 or HS512.'),
      jwksUrl: httpUrlSchema.optional().describe('For `jwt`: the key set that signs tokens, in place of `secret`.'),
      ...tokenClaims,
    })
    .refine((jwt) => (jwt.secret === undefined) !== (jwt.jwksUrl === undefined), 'Give either `secret` or `jwksUrl`.'),
  z.strictObject({
    type: credentialType('oauth2'),
    introspectionUrl: httpUrlSchema.describe('For `oauth2`: where each token is checked, by RFC 7662.'),
    clientId: z.string().min(1).describe("For `oauth2`: Warren's own, at the provider."),
    clientSecret: z.string().min(1).describe('For `oauth2`: best given as `{{ secrets.NAME }}`.'),
    ...tokenClaims,
  }),
]);
export type RestAuthentication = z.infer<typeof authenticationSchema>;

export const restApiConfigSchema = z.strictObject({
  endpointPath: endpointPathSchema,
  httpMethod: httpMethodsSchema,
  requireAuthentication: z
    .boolean()
    .default(true)
    .describe('With `false`, anyone may call, and `authentication` and `allowedRoles` are not used.'),
  authentication: withShorthand(
    { otherForm: z.literal('api-key') },
    (given) => (typeof given === 'string' ? { type: given } : given),
    authenticationSchema,
  )
    .default({ type: 'api-key' })
    .describe('How a caller proves who it is.'),
  allowedRoles: oneOrMany(anyCase(roles))
    .default([])
    .describe('Roles that may call. One does not include those below it. Empty allows all.'),
  ipWhitelist: ipWhitelistSchema,
  expectedInputs: z
    .array(expectedInputSchema)
    .max(200)
    .default([])
    .describe('Values to take from the path, the body or the query.'),
  defaultQueryParameters: orJsonText('object', jsonObjectSchema)
    .default({})
    .describe('Values for query parameters that a call leaves out.'),
  requestSchema: userJsonSchema
    .optional()
    .describe('A JSON Schema for the body. A `GET` without a body is not checked.'),
  responseSchema: userJsonSchema.optional().describe('A JSON Schema for the body of a 2xx reply.'),
  maxBodySize: maxBodySizeSchema,
  rateLimit: z
    .union([
      rateWindowsSchema.extend({ perKey: rateWindowsSchema.optional().describe('The same limits for each caller.') }),
      z.literal(false),
    ])
    .default(false)
    .describe('Limits on all calls, and under `perKey` on each caller.'),
  responseTimeoutSeconds: z
    .number()
    .min(0)
    .max(300)
    .default(30)
    .describe('How long a call waits before a 202. `0` answers at once.'),
});
export type RestApiConfig = z.infer<typeof restApiConfigSchema>;
