import { Tokenizer, TypeGuards } from 'liquidjs';

const INNERMOST_GROUP = /\([^()]*\)/;

function mixesAndWithOr(expression: string): boolean {
  const group = INNERMOST_GROUP.exec(expression)?.[0];
  if (group) return mixesAndWithOr(group.slice(1, -1)) || mixesAndWithOr(expression.replace(group, 'group'));
  return expression.split('|', 1).some((condition) => /\sand\s/.test(condition) && /\sor\s/.test(condition));
}

function isOneExpression(content: string): boolean {
  const { postfix } = new Tokenizer(content, undefined, undefined, undefined, true).readFilteredValue().initial;
  const operators = postfix.filter((part) => TypeGuards.isOperatorToken(part));
  return postfix.length - operators.length === 1 + operators.filter(({ operator }) => operator !== 'not').length;
}

/** What Liquid forgives in a valid template, and then answers with a wrong value. */
export function slipIn(template: string): { message: string; fix: string } | undefined {
  for (const token of new Tokenizer(template).readTopLevelTokens()) {
    if (!TypeGuards.isDelimitedToken(token)) continue;
    const isOutput = TypeGuards.isOutputToken(token);
    const unquoted = token.content.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g, '""');
    const inexact = unquoted.match(/(?<![\w.])\d{16,}(?![\w.])/g)?.find((digits) => !Number.isSafeInteger(+digits));
    if (inexact) return { message: `${inexact} would lose digits as a number.`, fix: 'Put it in quotes.' };
    if (mixesAndWithOr(unquoted)) {
      return { message: 'Liquid reads a mix of `and` and `or` from the right.', fix: 'Add parentheses.' };
    }
    if (isOutput && !isOneExpression(token.content)) {
      return { message: `{{ ${token.content} }} is not one expression.`, fix: 'For arithmetic, write a | plus: 1.' };
    }
  }
  return undefined;
}
