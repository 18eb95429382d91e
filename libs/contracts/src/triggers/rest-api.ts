import { z } from 'zod';
import type { Json } from '../basics/json.ts';
import { anyCase, jsonObjectSchema, oneOrMany } from '../basics/values.ts';
import { roles } from '../identity/actor.ts';
import { endpointPathSchema } from './endpoint-path.ts';
import { expectedInputSchema, fromText } from './expected-input.ts';
import {
  httpMethodsSchema,
  httpUrlSchema,
  ipWhitelistSchema,
  maxBodySizeSchema,
  rateWindowsSchema,
  userJsonSchema,
} from './http-settings.ts';

const tokenClaims = {
  issuer: z.string().min(1).optional(),
  audience: z.string().min(1).optional(),
  rolesClaim: z.string().min(1).default('roles').describe("The claim that holds the caller's roles. May be dotted."),
  requiredScopes: oneOrMany(z.string().min(1)).default([]),
};

const authenticationSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('api-key') }),
  z
    .strictObject({
      type: z.literal('jwt'),
      secret: z.string().min(1).optional(),
      jwksUrl: httpUrlSchema.optional(),
      ...tokenClaims,
    })
    .refine((jwt) => (jwt.secret === undefined) !== (jwt.jwksUrl === undefined), 'Give either `secret` or `jwksUrl`.'),
  z.strictObject({
    type: z.literal('oauth2'),
    introspectionUrl: httpUrlSchema,
    clientId: z.string().min(1),
    clientSecret: z.string().min(1),
    ...tokenClaims,
  }),
]);
export type RestAuthentication = z.infer<typeof authenticationSchema>;

export const restApiConfigSchema = z.strictObject({
  endpointPath: endpointPathSchema,
  httpMethod: httpMethodsSchema,
  requireAuthentication: z.boolean().default(true),
  authentication: z
    .preprocess((given) => (typeof given === 'string' ? { type: given } : given), authenticationSchema)
    .default({ type: 'api-key' }),
  allowedRoles: oneOrMany(anyCase(roles)).default([]).describe('Roles that may call. Empty allows all.'),
  ipWhitelist: ipWhitelistSchema,
  expectedInputs: z.array(expectedInputSchema).max(200).default([]),
  defaultQueryParameters: z.preprocess((given) => fromText(given as Json, 'object'), jsonObjectSchema).default({}),
  requestSchema: userJsonSchema.optional().describe('A JSON Schema for the body.'),
  responseSchema: userJsonSchema.optional().describe('A JSON Schema for the body of a 2xx reply.'),
  maxBodySize: maxBodySizeSchema,
  rateLimit: z
    .union([rateWindowsSchema.extend({ perKey: rateWindowsSchema.optional() }), z.literal(false)])
    .default(false)
    .describe('Limits on all calls, and under `perKey` on each caller.'),
  responseTimeoutSeconds: z.number().min(0).max(300).default(30).describe('How long a call waits before a 202.'),
});
export type RestApiConfig = z.infer<typeof restApiConfigSchema>;
