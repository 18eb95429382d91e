import { unescape } from 'node:querystring';
import { z } from 'zod';
import { CONNECT_MS, type Endpoint } from '../network.ts';
import { invalidSetting } from '../settings.ts';

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'no-verify', 'verify-ca', 'verify-full'] as const;

/** The others name files, sockets and further hosts. */
const optionsSchema = z.strictObject({
  sslmode: z.enum(SSL_MODES).optional(),
  channel_binding: z.enum(['disable', 'prefer', 'require']).optional(),
  connect_timeout: z.coerce.number().int().min(1).max(3600).optional(),
  application_name: z.string().default('Warren'),
  options: z.string().optional(),
});

export interface Target extends Endpoint {
  sslMode: (typeof SSL_MODES)[number];
  ca: string | undefined;
  connectMs: number;
  password: string;
  /** All that the server is told at the start. */
  startup: Record<string, string>;
}

/** Its errors quote no part of the URL. */
export function readTarget(text: string, ca: string | undefined): Target {
  const url = URL.parse(text.trim());
  const isWhole = url && /^postgres(?:ql)?:$/.test(url.protocol) && url.username && !url.hash && !text.includes('%00');
  if (!isWhole || !/^[\w.:[\]-]+$/.test(url.hostname)) {
    const fix = 'Percent-encode any of / ? # in the password.';
    throw invalidSetting(['url'], `Must be postgres://user:password@host:port/database. ${fix}`);
  }
  const given = optionsSchema.safeParse(Object.fromEntries(url.searchParams)).data;
  if (!given) {
    const known = `${Object.keys(optionsSchema.shape).join(', ')}, and sslmode is one of ${SSL_MODES.join(', ')}`;
    throw invalidSetting(['url'], `An option is not valid. The options are ${known}. Give certificates in \`ca\`.`);
  }
  const { sslmode = ca ? 'verify-full' : 'prefer', connect_timeout: seconds, application_name, options } = given;
  const user = unescape(url.username);
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || 5432),
    // Channel binding is there to prove who the server is, which its certificate does too.
    sslMode: given.channel_binding === 'require' ? 'verify-full' : sslmode,
    ca,
    connectMs: seconds ? seconds * 1000 : CONNECT_MS,
    password: unescape(url.password),
    startup: { user, database: unescape(url.pathname.slice(1)) || user, application_name, ...(options && { options }) },
  };
}
