import type { FormField, Json } from '@warren/contracts';
import type { Upload } from '../submission.ts';
import type { Reading } from './read-value.ts';

function isOfType({ filename, contentType }: Upload, accepted: string): boolean {
  if (accepted.startsWith('.')) return filename.toLowerCase().endsWith(accepted);
  const type = contentType.toLowerCase();
  return accepted.endsWith('/*') ? type.startsWith(accepted.slice(0, -1)) : type === accepted;
}

/** `text` is what was posted under the field's name in place of a file. */
export function readFiles({ required, multiple, accept }: FormField, uploads: Upload[], text: Json): Reading {
  if (text !== null && text !== '') return { error: 'Send this as a file, in a multipart/form-data body.' };
  if (required && uploads.length === 0) return { error: 'Choose a file.' };
  if (!multiple && uploads.length > 1) return { error: 'Choose only one file.' };
  if (accept?.length && !uploads.every((upload) => accept.some((accepted) => isOfType(upload, accepted)))) {
    return { error: `Choose a file of type ${accept.join(', ')}.` };
  }
  return { value: multiple ? uploads : (uploads[0] ?? null) };
}
