import { limits } from '@warren/contracts';
import { RE2JS } from 're2js';

export interface UserPattern {
  test(text: string): boolean;
}

/** A user's regular expression, which matches in time linear in the text. A faulty one throws a `SyntaxError`. */
export function compileUserPattern(pattern: string): UserPattern {
  if (pattern.length > limits.patternLength) {
    throw new SyntaxError(`A pattern is longer than the limit of ${limits.patternLength} characters.`);
  }
  try {
    return RE2JS.compile(RE2JS.translateRegExp(pattern));
  } catch (error) {
    const hint = 'Patterns use RE2 syntax, which has no lookaround or backreferences.';
    throw new SyntaxError(`The pattern ${pattern} is not valid (${(error as Error).message}). ${hint}`, {
      cause: error,
    });
  }
}
