import { ConnectionString } from 'mongodb-connection-string-url';
import { invalidSetting } from '../settings.ts';

/** The others read files, name proxies, or log in with this machine's own identity. */
const OPTIONS = [
  ...['appName', 'authSource', 'authMechanism', 'replicaSet', 'directConnection', 'loadBalanced', 'srvServiceName'],
  ...['tls', 'ssl', 'tlsInsecure', 'tlsAllowInvalidCertificates', 'tlsAllowInvalidHostnames'],
  ...['retryReads', 'retryWrites', 'w', 'journal', 'wtimeoutMS', 'readConcernLevel'],
  ...['readPreference', 'readPreferenceTags', 'maxStalenessSeconds'],
  ...['serverSelectionTimeoutMS', 'connectTimeoutMS', 'socketTimeoutMS', 'maxPoolSize', 'minPoolSize', 'maxIdleTimeMS'],
];
const LOGINS = ['DEFAULT', 'SCRAM-SHA-1', 'SCRAM-SHA-256', 'PLAIN'];

const refusal = (message: string) => invalidSetting(['url'], message);

function parse(text: string): ConnectionString {
  try {
    const url = new ConnectionString(text.trim());
    // An `@` past the host is the end of a password that was cut short.
    if (!url.hash && !url.pathname.includes('@')) return url;
  } catch {
    // Its message may quote the password.
  }
  throw refusal(
    'Must be mongodb://user:password@host:port/database, or the same with mongodb+srv. Percent-encode any of : / ? # @ in the password.',
  );
}

/** Reads a URL with the driver's own parser. Its errors quote no part of the URL. */
export function readConnectionUrl(text: string): ConnectionString {
  const url = parse(text);
  if (url.hosts.some((host) => host.endsWith('.sock') || host.includes('%')))
    throw refusal('Must name a host, not a socket file.');
  for (const [name, value] of url.searchParams) {
    const option = OPTIONS.find((known) => known.toLowerCase() === name.toLowerCase());
    if (!option)
      throw refusal(`An option is not allowed. The options are ${OPTIONS.join(', ')}. Give certificates in \`ca\`.`);
    if (option === 'authMechanism' && !LOGINS.includes(value))
      throw refusal(`authMechanism must be one of ${LOGINS.join(', ')}.`);
    if (option === 'w' && Number(value) === 0)
      throw refusal('With w=0 a step could not know whether its write was made.');
  }
  return url;
}
