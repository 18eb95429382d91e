import { z } from 'zod';

const variablesSchema = z.object({
  WARREN_S3_BUCKET: z
    .string()
    .regex(/^[\w.-]{3,255}$/, "Must be a bucket's name alone, without `s3://` or a path.")
    .optional(),
  WARREN_S3_PREFIX: z.string().optional(),
  WARREN_S3_REGION: z.string().optional(),
  WARREN_S3_ENDPOINT: z.url({ protocol: /^https?$/, error: 'Must be a URL like https://s3.example.com' }).optional(),
  WARREN_S3_PATH_STYLE: z.stringbool('Must be true or false.').optional(),
  WARREN_S3_ACCESS_KEY_ID: z.string().trim().optional(),
  WARREN_S3_SECRET_ACCESS_KEY: z.string().trim().optional(),
  AWS_REGION: z.string().optional(),
});

/** Gives nothing unless a bucket is named. docs/files.md describes each variable. */
export const s3SettingsSchema = variablesSchema
  .refine((env) => env.WARREN_S3_BUCKET !== undefined || env.WARREN_S3_ENDPOINT === undefined, {
    path: ['WARREN_S3_BUCKET'],
    error: 'Must be set, since WARREN_S3_ENDPOINT is.',
  })
  .refine((env) => (env.WARREN_S3_ACCESS_KEY_ID === undefined) === (env.WARREN_S3_SECRET_ACCESS_KEY === undefined), {
    path: ['WARREN_S3_SECRET_ACCESS_KEY'],
    error: 'Set both it and WARREN_S3_ACCESS_KEY_ID, or neither.',
  })
  .transform((env) => {
    const { WARREN_S3_ACCESS_KEY_ID: accessKeyId, WARREN_S3_SECRET_ACCESS_KEY: secretAccessKey } = env;
    if (env.WARREN_S3_BUCKET === undefined) return undefined;
    return {
      bucket: env.WARREN_S3_BUCKET,
      prefix: env.WARREN_S3_PREFIX?.replace(/\/*$/, '/').replace(/^\/+/, '') ?? '',
      region: env.WARREN_S3_REGION ?? env.AWS_REGION ?? 'us-east-1',
      endpoint: env.WARREN_S3_ENDPOINT,
      forcePathStyle: env.WARREN_S3_PATH_STYLE ?? env.WARREN_S3_ENDPOINT !== undefined,
      credentials: accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey } : undefined,
    };
  });
export type S3Settings = NonNullable<z.output<typeof s3SettingsSchema>>;
