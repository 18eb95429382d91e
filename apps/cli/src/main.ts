#!/usr/bin/env node
import { CommanderError } from '@commander-js/extra-typings';
import { ExitCode } from './failure.ts';
import { createProgram } from './program.ts';
import { reportError } from './terminal/report-error.ts';

// A reader that leaves early, as `head` does, must not stop a deployment halfway.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

try {
  await createProgram().parseAsync();
} catch (error) {
  // Commander has printed the help or the version.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : ExitCode.usage;
  else process.exitCode = reportError(error);
}
