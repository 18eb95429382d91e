import { Tokenizer, TypeGuards } from 'liquidjs';

/** The author's own values, and those that the author has encoded or marked `raw`. */
const STAYS_AS_IT_IS = /^(?:secrets|vars)\b|\|\s*(?:raw|url_encode|cgi_escape|uri_escape)\s*$/;

/**
 * Rewrites a URL's template so that each value in its path or query is percent-encoded, and so stays one value.
 * What comes before the path, such as a whole `{{ trigger.url }}`, is left alone.
 */
export function encodingUrlValues(template: string): string {
  let literal = '';
  const parts = new Tokenizer(template).readTopLevelTokens().map((token) => {
    if (TypeGuards.isHTMLToken(token)) literal += token.getText();
    if (!TypeGuards.isOutputToken(token) || STAYS_AS_IT_IS.test(token.content)) return token.getText();
    const part = /[?#]/.test(literal) ? 'query' : literal.replace('://', '').includes('/') ? 'path' : undefined;
    if (!part) return token.getText();
    return `{{${token.trimLeft ? '-' : ''} ${token.content} | url_part: "${part}" ${token.trimRight ? '-' : ''}}}`;
  });
  return parts.join('');
}
