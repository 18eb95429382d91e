import { createInterface } from 'node:readline/promises';
import { Failure } from '../failure.ts';

/** Asks for one line at the terminal without showing it. */
export async function promptHidden(question: string, input: NodeJS.ReadableStream = process.stdin): Promise<string> {
  // With no output, readline turns the terminal's echo off and adds none of its own.
  const terminal = createInterface({ input, terminal: true });
  const lines: string[] = [];
  terminal.on('line', (line) => lines.push(line));
  process.stderr.write(question);
  try {
    for await (const line of terminal) {
      // Unseen, a pasted key would be cut to its first line and nobody would know.
      if (lines.slice(1).join('') + terminal.line === '') return line;
      throw new Failure('That was more than one line. Give such a value in a file.');
    }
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
