import { Tokenizer, TypeGuards } from 'liquidjs';

/** The author's own values, and those that the author has encoded or marked `raw`. */
const STAYS_AS_IT_IS = /^(?:secrets|vars)\b|\|\s*(?:raw|url_encode|cgi_escape|uri_escape)\s*$/;

/** `segment` starts a segment of the path, and `rest` is all that follows a host that the author gave. */
type Place = 'host' | 'rest' | 'segment' | 'path' | 'query';

function placeAfter(before: string, isLast: boolean): Place | undefined {
  if (before === '') return undefined;
  if (/[?#]/.test(before)) return 'query';
  if (before.replace('://', '').includes('/')) return before.endsWith('/') ? 'segment' : 'path';
  return isLast && !/[:/.@-]$/.test(before) ? 'rest' : 'host';
}

/** The filter `url_part`: a value as it may stand at its place, from where it cannot change the rest of the URL. */
export function fitToUrl(text: string, place: unknown): string {
  if (place === 'host' || place === 'rest') {
    if ((place === 'host' ? /^[\p{L}\p{N}_.:[\]-]*$/u : /^(?:[/?]|$)/).test(text)) return text;
    throw new Error("A value would change the URL's host. If that is meant, add `| raw` to it");
  }
  // No encoding keeps these from naming another resource.
  if (place !== 'query' && (text === '.' || text === '..' || (place === 'segment' && text === ''))) {
    throw new Error(`${text ? `"${text}"` : 'An empty value'} cannot be part of a URL's path`);
  }
  return encodeURIComponent(text.toWellFormed());
}

/** Rewrites a URL's template so that each value keeps to its place. One at the very start is the author's choice. */
export function guardingUrlValues(template: string): string {
  let before = '';
  const parts = new Tokenizer(template.trim()).readTopLevelTokens().map((token, at, all) => {
    if (TypeGuards.isHTMLToken(token)) before += token.getText();
    if (!TypeGuards.isOutputToken(token)) return token.getText();
    const place = placeAfter(before, at === all.length - 1);
    before += 'value';
    if (!place || STAYS_AS_IT_IS.test(token.content)) return token.getText();
    return `{{${token.trimLeft ? '-' : ''} ${token.content} | url_part: "${place}" ${token.trimRight ? '-' : ''}}}`;
  });
  return parts.join('');
}
