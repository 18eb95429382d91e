/** Markup that Warren wrote. Anything else that is put into a template stays text. */
export class Html {
  constructor(readonly text: string) {}
}

type Content = Html | string | number | false | undefined | Content[];

// Attributes are always written in double quotes.
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function markupOf(content: Content): string {
  if (content instanceof Html) return content.text;
  if (Array.isArray(content)) return content.map(markupOf).join('');
  if (content === false || content === undefined) return '';
  return String(content).replace(/[&<>"]/g, (mark) => ENTITIES[mark] ?? mark);
}

export const markup = (strings: TemplateStringsArray, ...contents: Content[]): Html =>
  new Html(String.raw({ raw: strings }, ...contents.map(markupOf)));

export type Attributes = Record<string, string | number | boolean | undefined>;

/** Each with a space before it. `true` gives the bare name, and `false` or `undefined` nothing. */
export const attributes = (given: Attributes): Html[] =>
  Object.entries(given).flatMap(([name, value]) => {
    if (value === false || value === undefined) return [];
    return value === true ? markup` ${name}` : markup` ${name}="${value}"`;
  });
