import { unescape } from 'node:querystring';
import { z } from 'zod';
import { MailError } from './mail-error.ts';

/** `auto` starts with TLS on port 465, and elsewhere takes STARTTLS: when offered, and always before a password. */
export const securities = ['auto', 'tls', 'starttls', 'none'] as const;

export interface SmtpServer {
  host: string;
  /** 465 for `tls`, and else 587. */
  port?: number;
  security?: (typeof securities)[number];
  username?: string;
  password?: string;
  /** The PEM text of the certificate authorities to trust, in place of the usual ones. */
  ca?: string;
  verifyCertificate?: boolean;
}

const optionsSchema = z.strictObject({
  security: z.enum(securities).optional(),
  verifyCertificate: z.stringbool().optional(),
});

/** Reads `smtp://user:password@host:port` or `smtps://…`. Its errors quote no part of the URL. */
export function readSmtpUrl(text: string): SmtpServer {
  const url = URL.parse(text.trim());
  if (!url?.hostname || !/^smtps?:$/.test(url.protocol) || url.pathname.length > 1 || url.hash) {
    const fix = 'Percent-encode any of / ? # in the password.';
    throw new MailError('InvalidUrl', `The URL must be smtp://user:password@host:port, or the same with smtps. ${fix}`);
  }
  const options = optionsSchema.safeParse(Object.fromEntries(url.searchParams)).data;
  if (!options) {
    const known = `security (${securities.join(', ')}) and verifyCertificate (true, false)`;
    throw new MailError('InvalidUrl', `The only options of an SMTP URL are ${known}.`);
  }
  return {
    host: unescape(url.hostname).replace(/^\[|\]$/g, ''),
    ...(url.port && { port: Number(url.port) }),
    ...(url.username && { username: unescape(url.username), password: unescape(url.password) }),
    ...options,
    ...(url.protocol === 'smtps:' && { security: 'tls' }),
  };
}

/** What is sent to these never leaves the machine. */
const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|::1)$/i;

/** The server as nodemailer takes it. */
export function transportOptionsOf(server: SmtpServer) {
  const { host, security = 'auto', port = security === 'tls' ? 465 : 587, username, password = '', ca } = server;
  const isTrusted = security === 'auto' && LOOPBACK.test(host);
  return {
    host,
    port,
    secure: security === 'tls' || (security === 'auto' && port === 465),
    requireTLS: security === 'starttls' || (security === 'auto' && Boolean(username) && !isTrusted),
    ignoreTLS: security === 'none',
    auth: username ? { user: username, pass: password } : undefined,
    tls: { ca, rejectUnauthorized: server.verifyCertificate ?? (ca !== undefined || !isTrusted) },
  };
}
