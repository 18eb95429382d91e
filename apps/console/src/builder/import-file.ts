import { decodeText, limits } from '@warren/contracts';
import { formatBytes, notifyFailure } from '../ui/index.ts';

async function textOf(file: File): Promise<string> {
  if (file.size > limits.workflowFileBytes) {
    throw new Error(
      `${file.name} is larger than a workflow file may be, which is ${formatBytes(limits.workflowFileBytes)}.`,
    );
  }
  return decodeText(new Uint8Array(await file.arrayBuffer())).replace(/\r\n?/g, '\n');
}

/** Asks for a workflow file. A faulty one is handed on too, so that it can be mended. */
export function importFile(onRead: (source: string) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept: '.yaml,.yml,.json' });
  input.addEventListener('change', () => {
    const [file] = input.files ?? [];
    if (file) textOf(file).then(onRead, notifyFailure);
  });
  input.click();
}
