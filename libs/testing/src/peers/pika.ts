import { spawnSync } from 'node:child_process';

type Describe = (name: string, suite: () => void) => void;

/** Debian's own, which is the one that sees Debian's packages. */
export const PYTHON = '/usr/bin/python3';

/** `describe` where pika is installed or required, and else `describe.skip`. */
export const describeWithPika: Describe = (name, suite) => {
  const { describe } = globalThis as unknown as { describe: Describe & { skip: Describe } };
  if (process.env.WARREN_TEST_REQUIRE || spawnSync(PYTHON, ['-c', 'import pika']).status === 0) {
    describe(name, suite);
  } else {
    process.stderr.write(`Skipped "${name}": pika is not installed. .ci/peers/pika installs it.\n`);
    describe.skip(name, suite);
  }
};
