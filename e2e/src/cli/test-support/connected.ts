import { startStack } from '@warren/testing';
import { Terminal } from './terminal.ts';

/** One stack for a file of tests, and a new terminal that reaches it for each test. */
export function connectedTerminal(assign) {
  let stack, terminal;
  beforeAll(async () => {
    stack = await startStack({ arrangement: 'one-process' });
    assign({ stack });
  }, 120_000);
  beforeEach(() => {
    terminal = new Terminal({ WARREN_URL: stack.url, WARREN_API_KEY: stack.adminKey });
    assign({ stack, terminal });
  });
  afterEach(() => terminal?.close());
  afterAll(() => stack?.stop());
}
