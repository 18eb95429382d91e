const REQUIREMENTS = ['broker', 'containers'] as const;

export interface Settings {
  databaseUrl: string | undefined;
  amqpUrl: string | undefined;
  postgresImage: string;
  rabbitmqImage: string;
  /** What the run must have. Without it, the run fails instead of making do. */
  required: (typeof REQUIREMENTS)[number] | undefined;
}

export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const setting = (name: string) => (env[name] === '' ? undefined : env[name]);
  const requested = setting('WARREN_TEST_REQUIRE');
  const required = REQUIREMENTS.find((each) => each === requested);
  if (requested !== undefined && !required) {
    throw new Error(`WARREN_TEST_REQUIRE is "${requested}". It can be ${REQUIREMENTS.join(' or ')}.`);
  }
  return {
    databaseUrl: setting('DATABASE_URL'),
    amqpUrl: setting('AMQP_URL'),
    postgresImage: setting('WARREN_TEST_POSTGRES_IMAGE') ?? 'postgres:18',
    rabbitmqImage: setting('WARREN_TEST_RABBITMQ_IMAGE') ?? 'rabbitmq:4-management',
    required,
  };
}
