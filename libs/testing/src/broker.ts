type Describe = (name: string, suite: () => void) => void;

// Jest's global. It is absent when a benchmark or the test runner imports this package.
const { describe } = globalThis as { describe?: Describe & { skip: Describe } };

/** `describe` when the test run has a RabbitMQ, and `describe.skip` when it has none. */
export const describeWithBroker: Describe = (name, suite) => {
  if (!describe) throw new Error('describeWithBroker works only under Jest.');
  (process.env.AMQP_URL ? describe : describe.skip)(name, suite);
};

/** The test run's RabbitMQ. Call it in a test or a hook: Jest runs the body of a skipped `describe` too. */
export function brokerUrl(): string {
  const url = process.env.AMQP_URL;
  if (!url) throw new Error('No RabbitMQ server: run the tests with `npm test`, or set AMQP_URL.');
  return url;
}
