import { writeFileSync } from 'node:fs';

interface Results {
  numPassedTests: number;
  numFailedTests: number;
  numPendingTests: number;
  numTodoTests: number;
  numRuntimeErrorTestSuites: number;
}

export function totalsLine(results: Results): string {
  // A file that does not load has no tests to count, and must not read as "0 failed".
  const failed = results.numFailedTests + results.numRuntimeErrorTestSuites;
  const skipped = results.numPendingTests + results.numTodoTests;
  return `${results.numPassedTests} passed, ${failed} failed, ${skipped} skipped`;
}

/** A Jest reporter. It hands the line to the runner, which prints it after everything else. */
export default class TotalsReporter {
  onRunComplete(_contexts: unknown, results: Results): void {
    const file = process.env.WARREN_TEST_TOTALS_FILE;
    if (file) writeFileSync(file, totalsLine(results));
  }
}
