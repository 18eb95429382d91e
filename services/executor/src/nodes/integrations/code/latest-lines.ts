const MOST_LINES = 50;
const MOST_LINE_LENGTH = 1000;

/** The end of what the code has logged. */
export class LatestLines {
  private readonly lines: string[] = [];
  private dropped = 0;

  add(line: string): void {
    // A long line is not cut, because half of a secret could no longer be found and masked.
    this.lines.push(line.length > MOST_LINE_LENGTH ? `[a line of ${line.length} characters]` : line);
    if (this.lines.length <= MOST_LINES) return;
    this.lines.shift();
    this.dropped++;
  }

  all(): string[] {
    return this.dropped > 0 ? [`[${this.dropped} earlier lines]`, ...this.lines] : this.lines;
  }
}
