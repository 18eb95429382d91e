type Describe = (name: string, suite: () => void) => void;

/** `describe` where the peer is installed or required, and else `describe.skip`. */
export const describeWithPeer =
  (peer: string, isInstalled: () => boolean): Describe =>
  (name, suite) => {
    const { describe } = globalThis as unknown as { describe: Describe & { skip: Describe } };
    if (process.env.WARREN_TEST_REQUIRE || isInstalled()) {
      describe(name, suite);
    } else {
      process.stderr.write(`Skipped "${name}": ${peer} is not installed. .ci/peers/${peer} installs it.\n`);
      describe.skip(name, suite);
    }
  };
