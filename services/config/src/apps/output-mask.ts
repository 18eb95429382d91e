import { MASK, maskServices, SERVICES } from '@warren/app-environment';
import type { Release } from './draft.ts';

/** A shorter text turns up everywhere by chance. */
const SHORTEST = 4;

function textsIn(json: string): string[] {
  const texts: string[] = [];
  try {
    JSON.parse(json, (_, value: unknown) => {
      if (typeof value === 'string') texts.push(value);
      return value;
    });
    return texts;
  } catch {
    return [json];
  }
}

/** Of STRONGLY_SERVICES only the passwords and keys count: an add-on's host and id are of use in a log. */
function secretsIn({ name, value }: { name: string; value: string }): string[] {
  if (name !== SERVICES) return [value];
  const shown = new Set(textsIn(maskServices(value)));
  return textsIn(value).filter((text) => !shown.has(text));
}

/** A log is read line by line, and programs print values as JSON or in a URL. */
const formsOf = (secret: string) => [
  secret,
  JSON.stringify(secret).slice(1, -1),
  encodeURIComponent(secret.toWellFormed()),
  ...secret.split('\n').map((line) => line.trim()),
];

/** Takes these releases' secrets out of what their pods wrote. */
export function outputMask(releases: Iterable<Pick<Release, 'variables'>>): (text: string) => string {
  const secrets = [...releases].flatMap(({ variables }) => variables.filter(({ secret }) => secret).flatMap(secretsIn));
  const forms = [...new Set(secrets.flatMap(formsOf))].filter(({ length }) => length >= SHORTEST);
  // Longest first, so that a secret which holds another goes as a whole.
  forms.sort((one, other) => other.length - one.length);
  return (text) => forms.reduce((rest, form) => rest.replaceAll(form, MASK), text);
}
