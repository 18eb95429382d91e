/** Text with `{{ }}` or `{% %}` in it, whose value is not known until a run. */
export const isTemplate = (value: unknown): value is string => typeof value === 'string' && /\{[{%]/.test(value);
