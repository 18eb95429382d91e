import { formConfigSchema } from './form.ts';

export * from './form.ts';

/** The triggers that people use directly, by type. */
export const visitorConfigSchemas = { form: formConfigSchema };
