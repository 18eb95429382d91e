import { createInterface } from 'node:readline/promises';
import { Failure } from '../failure.ts';

/** Asks for one line at the terminal without showing it. */
export async function promptHidden(question: string): Promise<string> {
  // With no output, readline turns the terminal's echo off and adds none of its own.
  const terminal = createInterface({ input: process.stdin, terminal: true });
  process.stderr.write(question);
  try {
    for await (const line of terminal) return line;
    throw new Failure('No value was given.');
  } finally {
    terminal.close();
    process.stderr.write('\n');
  }
}

export async function prompt(question: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr, prompt: question });
  terminal.prompt();
  try {
    for await (const line of terminal) return line;
    throw new Failure('No answer was given.');
  } finally {
    terminal.close();
  }
}
