import { Tokenizer, TypeGuards } from 'liquidjs';

const STAYS_AS_IT_IS = /\|\s*(?:raw|escape|escape_once|xml_escape)\s*(?:\|\s*newline_to_br\s*)?$/;
const LAST_BREAKS_LINES = /\|\s*newline_to_br\s*$/;

/** Rewrites a template for HTML so that each value is escaped, unless its author has marked it `raw`. */
export function escapingMarkupValues(template: string): string {
  // What a `capture` holds has been escaped on its way in.
  const captured = new Set([...template.matchAll(/\{%-?\s*capture\s+([\w-]+)/g)].map(([, name]) => name));
  const parts = new Tokenizer(template).readTopLevelTokens().map((token) => {
    if (!TypeGuards.isOutputToken(token)) return token.getText();
    const { content, trimLeft, trimRight } = token;
    if (STAYS_AS_IT_IS.test(content) || captured.has(content)) return token.getText();
    const breaks = LAST_BREAKS_LINES.exec(content)?.[0] ?? '';
    const value = content.slice(0, content.length - breaks.length);
    return `{{${trimLeft ? '-' : ''} ${value} | append: "" | escape ${breaks} ${trimRight ? '-' : ''}}}`;
  });
  return parts.join('');
}
