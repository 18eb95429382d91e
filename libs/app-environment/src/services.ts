export const SERVICES = 'STRONGLY_SERVICES';
export const MASK = '***';

/** The part of an `AddonConnection` that an app is given. */
export interface BoundAddon {
  id: string;
  type: string;
  label: string;
  connectionString: string;
  host: string;
  port: number;
  username?: string | null;
  password?: string | null;
  vhost?: string | null;
  database?: string | null;
}

export interface Gateway {
  /** What an OpenAI client takes as its base URL. It must work from where the app runs. */
  baseUrl: string;
  apiKey: string;
  /** `id` is what a request names as its model. */
  models: readonly { id: string; provider?: string; model?: string }[];
}

/** The value of STRONGLY_SERVICES: `addons[id]`, and the same by type under `services.databases`, with the gateway. */
export function buildServices(addons: readonly BoundAddon[], gateway: Gateway): string {
  const entries = addons.map(({ id, type, label, connectionString, host, port, ...rest }) => {
    const { username, password, vhost, database } = rest;
    const details = { host, port, username, password, vhost, database };
    return {
      flat: { id, type, label, connectionString, ...details },
      nested: { id, type, label, connection: { connection_string: connectionString, ...details } },
    };
  });
  return JSON.stringify({
    addons: Object.fromEntries(entries.map(({ flat }) => [flat.id, flat])),
    services: {
      databases: Object.groupBy(
        entries.map(({ nested }) => nested),
        ({ type }) => type,
      ),
      ai_gateway: { base_url: gateway.baseUrl, api_key: gateway.apiKey, available_models: gateway.models },
    },
  });
}

// A list of what may show, since a user's own STRONGLY_SERVICES can keep a secret under any key.
const PLAIN = new Set(['id', 'type', 'label', 'host', 'port', 'username', 'vhost', 'database', 'provider', 'model']);
const ADDRESSES = new Set(['connectionString', 'connection_string', 'base_url']);

/** Not `URL`, which refuses MongoDB's lists of hosts, and reads a password with a bare `/` or `#` as something else. */
function maskAddress(address: string): string {
  const [, scheme, credentials, place = '', query] =
    /^([a-z][\w+.-]*:\/\/)(?:([^?]*)@)?([^@?#]*)([?#][^@]*)?$/is.exec(address) ?? [];
  if (scheme === undefined) return MASK;
  const user = credentials === undefined ? '' : `${/^[^:]*:/.exec(credentials)?.[0] ?? ''}${MASK}@`;
  return `${scheme}${user}${place}${query ? `?${MASK}` : ''}`;
}

/** The same document without its passwords and keys. The result is JSON, whatever was given. */
export function maskServices(services: string): string {
  try {
    return JSON.stringify(JSON.parse(services), (key, value: unknown) => {
      if (typeof value === 'object' || PLAIN.has(key)) return value;
      return ADDRESSES.has(key) && typeof value === 'string' ? maskAddress(value) : MASK;
    });
  } catch {
    return JSON.stringify(MASK);
  }
}
