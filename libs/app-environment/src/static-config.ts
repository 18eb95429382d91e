import { type ResolvedVariable, valuesOf } from './resolve.ts';

const PUBLIC_NAME =
  /^(REACT_APP_|VITE_|NEXT_PUBLIC_|PUBLIC_)|^(STRONGLY_URL|STRONGLY_HOST|STRONGLY_APP_ID|APP_NAME|ENVIRONMENT)$/;

/**
 * What a browser may see: no secret, and of the rest only what the manifest lists or is public by its name. A .env
 * often holds a password that nobody marked.
 */
export const staticConfigOf = (variables: readonly ResolvedVariable[]): Record<string, string> =>
  valuesOf(variables.filter(({ name, secret, declared }) => !secret && (declared || PUBLIC_NAME.test(name))));

/** The variable from which `fillConfigArguments` reads the JSON of `staticConfigOf`. */
export const STATIC_CONFIG_VARIABLE = 'WARREN_STATIC_CONFIG';

/** The arguments of `warren` for an init container that fills `template` and writes `output`, which may be the same. */
export const fillConfigArguments = (files: { template: string; output: string; placeholder: string }): string[] => [
  ...['app', 'fill-config', `--placeholder=${files.placeholder}`],
  ...['--', files.template, files.output],
];

/** JSON that cannot end a script element, a comment or a template literal. */
const forScript = (config: object) =>
  JSON.stringify(config).replace(
    /[<>&`\u007f-\uffff]|(?<=\*)\//g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** In `window.__APP_CONFIG__ = __APP_CONFIG__` only the second stands for a value. */
function standsForValue(before: string, after: string): boolean {
  const isPartOfName = /[\w$]$/.test(before) || /^[\w$]/.test(after);
  const isProperty = /(?<!\.\.)\.[ \t]*$/.test(before);
  const isQuoted = /["'`]$/.test(before) && after.startsWith(before.slice(-1));
  const isKey = /[{,]\s*$/.test(before) && /^\s*:/.test(after);
  const isAssigned = /^\s*(\|\||\?\?)?=(?!=)/.test(after);
  return !(isPartOfName || isProperty || isQuoted || isKey || isAssigned);
}

/** Puts `config` wherever the placeholder stands for a value. Unset if it does so nowhere. */
export function fillStaticConfig(
  template: string,
  placeholder: string,
  config: Readonly<Record<string, string>>,
): string | undefined {
  const json = forScript(config);
  const filled = template.replaceAll(placeholder, (found, at: number) => {
    const end = at + found.length;
    return standsForValue(template.slice(Math.max(0, at - 80), at), template.slice(end, end + 80)) ? json : found;
  });
  return filled === template ? undefined : filled;
}
