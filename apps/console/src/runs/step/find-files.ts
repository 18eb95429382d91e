import { BLOBS_PATH, isJsonObject, type Json } from '@warren/contracts';

const MOST_FILES = 50;
const LONGEST_URL = 2000;
const BLOB_URL = new RegExp(`${BLOBS_PATH}/([a-z\\d-]+_[\\da-f-]{36})$`);

/** By blob id, the names of the stored files that a value refers to. Only the id is taken, since a URL may be anyone's. */
export function findFiles(whole: Json): Map<string, string> {
  const files = new Map<string, string>();
  function visit(value: Json, name: string): void {
    if (files.size === MOST_FILES) return;
    if (typeof value === 'string') {
      const id = value.length <= LONGEST_URL ? BLOB_URL.exec(value)?.[1] : undefined;
      if (id && !files.has(id)) files.set(id, name);
    } else if (Array.isArray(value)) {
      for (const item of value) visit(item, name);
    } else if (isJsonObject(value)) {
      const filename = value.filename ?? value.name;
      for (const [key, item] of Object.entries(value)) visit(item, typeof filename === 'string' ? filename : key);
    }
  }
  visit(whole, 'File');
  return files;
}
