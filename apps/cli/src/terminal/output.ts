import { printable, printableJson, printableLines } from './printable.ts';

type Lines = string | readonly string[];

function writeLines(stream: NodeJS.WriteStream, lines: Lines): void {
  stream.write(
    [lines]
      .flat()
      .map((line) => `${printable(line)}\n`)
      .join(''),
  );
}

/** All that a command prints goes through here, so that no user's text acts on the terminal. */
class Output {
  isJson = false;

  useJson(): void {
    this.isJson = true;
  }

  /** What a command has to show: `value` for programs, or `lines` for people. */
  result(value: unknown, lines: Lines = []): void {
    if (this.isJson) process.stdout.write(`${printableJson(value, process.stdout.isTTY ? 2 : undefined)}\n`);
    else writeLines(process.stdout, lines);
  }

  /** A result that is a user's own file or value. A pipe gets it exactly, and a terminal gets it made safe. */
  verbatim(value: unknown, text: string): void {
    if (this.isJson) this.result(value);
    else process.stdout.write(process.stdout.isTTY ? printableLines(text) : text);
  }

  /** Part of a result, shown as soon as it is known. With `--json`, the result at the end holds it. */
  progress(lines: Lines): void {
    if (!this.isJson) writeLines(process.stdout, lines);
  }

  /** A remark for people, on standard error. */
  note(lines: Lines): void {
    if (!this.isJson) writeLines(process.stderr, lines);
  }

  /** Unlike a note, it shows with `--json` too. */
  warning(detail: string): void {
    if (this.isJson) process.stderr.write(`${printableJson({ warning: { detail } })}\n`);
    else writeLines(process.stderr, `warren: warning: ${detail}`);
  }

  error(value: object, lines: Lines): void {
    if (this.isJson) process.stderr.write(`${printableJson({ error: value })}\n`);
    else writeLines(process.stderr, lines);
  }
}

export const output = new Output();
