import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

export interface TestCertificate {
  key: string;
  /** It signs itself, so a client can take it as its certificate authority. */
  cert: string;
}

/** A new certificate for one host name, from the `openssl` command. */
export async function createCertificate(host: string): Promise<TestCertificate> {
  const { stdout } = await promisify(execFile)('openssl', [
    ...['req', '-x509', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-days', '2'],
    ...['-subj', `/CN=${host}`, '-addext', `subjectAltName=DNS:${host}`, '-keyout', '-'],
  ]);
  const start = stdout.indexOf('-----BEGIN CERTIFICATE');
  return { key: stdout.slice(0, start), cert: stdout.slice(start) };
}
