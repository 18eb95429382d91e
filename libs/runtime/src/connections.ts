import { z } from 'zod';
import { type Env, StartupError } from './settings.ts';

const SERVERS = [
  { setting: 'DATABASE_URL', name: 'PostgreSQL', scheme: /^postgres(ql)?:/ },
  { setting: 'AMQP_URL', name: 'RabbitMQ', scheme: /^amqps?:/ },
];

const addonSchema = z.object({ connectionString: z.string().optional() });
const databaseSchema = z.object({ connection: z.object({ connection_string: z.string().optional() }).optional() });
const documentSchema = z.object({
  addons: z.record(z.string(), addonSchema).default({}),
  services: z.object({ databases: z.record(z.string(), z.array(databaseSchema)).default({}) }).prefault({}),
});

const faulty = (reason: string) => new StartupError(`STRONGLY_SERVICES: ${reason}`);

function parseDocument(text: string) {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The parser's own message quotes the text, which may hold a password.
    throw faulty('Must be JSON.');
  }
  const { data, error } = documentSchema.safeParse(value);
  if (data) return data;
  const faults = error.issues.map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  throw faulty(faults.join('; '));
}

/** `${NAME}` keeps passwords out of the document. Kubernetes' own `$(NAME)` would escape them for neither JSON nor a URL. */
function fillVariables(connectionString: string, env: Env): string {
  return connectionString.replace(/\$\{(\w+)\}/g, (reference, name: string) => {
    const value = env[name];
    if (!value) throw faulty(`It refers to ${name}, which is not set.`);
    return reference === connectionString ? value.trim() : encodeURIComponent(value);
  });
}

function urlsIn(text: string, env: Env): string[] {
  const { addons, services } = parseDocument(text);
  const listed = [
    ...Object.values(addons).map(({ connectionString }) => connectionString),
    ...Object.values(services.databases).flatMap((each) => each.map(({ connection }) => connection?.connection_string)),
  ];
  return [...new Set(listed.flatMap((url) => (url ? [fillVariables(url, env)] : [])))];
}

/** `env`, with whichever of DATABASE_URL and AMQP_URL it lacks taken from STRONGLY_SERVICES. */
export function withConnections(env: Env): Env {
  const lacking = SERVERS.filter(({ setting }) => !env[setting]?.trim());
  if (!env.STRONGLY_SERVICES?.trim() || lacking.length === 0) return env;
  const urls = urlsIn(env.STRONGLY_SERVICES, env);
  const filled = { ...env };
  for (const { setting, name, scheme } of lacking) {
    const found = urls.filter((url) => scheme.test(url));
    if (found.length > 1) throw faulty(`It lists ${found.length} ${name} servers. Set ${setting} to the one to use.`);
    filled[setting] = found[0];
  }
  return filled;
}
