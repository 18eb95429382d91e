import { chatConfigSchema } from './chat.ts';
import { formConfigSchema } from './form.ts';
import { multiModalConfigSchema } from './multi-modal.ts';

export * from './caller-settings.ts';
export * from './chat.ts';
export * from './form.ts';
export * from './multi-modal.ts';

/** The triggers that people use directly, by type. */
export const visitorConfigSchemas = {
  form: formConfigSchema,
  chat: chatConfigSchema,
  'multi-modal': multiModalConfigSchema,
};
