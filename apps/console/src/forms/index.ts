export type { FormChange, Path } from './changes.ts';
export type { SchemaFormProps, TemplateKind } from './props.ts';
export { SchemaForm } from './schema-form.tsx';
