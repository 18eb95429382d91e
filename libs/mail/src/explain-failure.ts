import { MailError } from './mail-error.ts';
import type { SmtpServer } from './smtp-server.ts';

interface SmtpFailure extends Error {
  code?: string;
  /** The code of the socket's own error, which nodemailer replaces. */
  originalCode?: string;
  command?: string;
  response?: string;
  responseCode?: number;
}

const TLS_FAULT = /CERT|SIGNATURE|ISSUER|^ERR_(?:TLS|SSL|OSSL)_/;
const base64 = (text: string) => Buffer.from(text).toString('base64');

/** A server may echo what it was sent. */
function withoutPassword(text: string, { username = '', password }: SmtpServer): string {
  if (!password) return text;
  const forms = [base64(`\0${username}\0${password}`), base64(password), password];
  return forms.reduce((rest, form) => rest.replaceAll(form, '[password]'), text);
}

export function explainFailure(thrown: unknown, server: SmtpServer): MailError {
  const { name, message, code = '', originalCode = code, command, response, responseCode = 0 } = thrown as SmtpFailure;
  if (name === 'EgressError') return new MailError('EgressRefused', message);
  const cause = withoutPassword(response ?? (message || originalCode), server).trim();
  const isTemporary = responseCode >= 400 && responseCode < 500;

  if (command === 'STARTTLS' && responseCode) {
    const fix = 'To send without encryption, set security to none.';
    return new MailError('TlsError', `The mail server does not take STARTTLS (${cause}). ${fix}`, isTemporary);
  }
  if (TLS_FAULT.test(originalCode)) return new MailError('TlsError', `TLS with the mail server failed: ${cause}.`);
  if (code === 'EAUTH')
    return new MailError('AuthenticationFailed', `The mail server's login failed: ${cause}`, isTemporary);
  if (code === 'ESTREAM') return new MailError('AttachmentUnreadable', `An attachment broke off: ${cause}.`, true);
  if (responseCode >= 400 || code === 'EMESSAGE' || code === 'EENVELOPE') {
    return new MailError('MailRefused', `The mail server refused the mail: ${cause}`, isTemporary);
  }
  return new MailError('ConnectionError', `The connection to the mail server failed: ${cause}.`, true);
}
