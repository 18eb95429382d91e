import { Button, FileButton, Group, Stack, Text } from '@mantine/core';
import { appLimits, decodeText } from '@warren/contracts';
import { useRef, useState } from 'react';
import { ApiError, describeFault } from '../../api/index.ts';
import { CodeEditor } from '../../ui/code-editor.tsx';
import { formatCount } from '../../ui/index.ts';

interface FileFieldProps {
  fileName: string;
  /** As `/apps/read-files` names it. */
  field: 'manifest' | 'dotenv';
  value: string;
  onChange: (text: string) => void;
  /** Of reading the files. */
  error: unknown;
}

/** The most bytes that the longest allowed text can take. */
const MOST_BYTES = appLimits.fileCharacters * 4;

async function textOf(file: File): Promise<string> {
  if (file.size > MOST_BYTES) throw new Error(`It has more than ${formatCount(appLimits.fileCharacters)} characters`);
  return decodeText(new Uint8Array(await file.arrayBuffer())).replace(/\r\n?/g, '\n');
}

export function FileField({ fileName, field, value, onChange, error }: FileFieldProps) {
  const [unread, setUnread] = useState<string>();
  const reset = useRef<() => void>(null);
  const faults = (error instanceof ApiError ? error.faults : []).flatMap((fault) => {
    const [file, ...path] = fault.field?.split('.') ?? [];
    const place = [fault.line && `Line ${fault.line}`, path.join('.')].filter(Boolean).join(', ');
    return file === field ? [[place, describeFault(fault)].filter(Boolean).join(': ')] : [];
  });

  async function load(file: File | null) {
    if (!file) return;
    try {
      onChange(await textOf(file));
      setUnread(undefined);
    } catch (failure) {
      setUnread(`${file.name} was not loaded. ${(failure as Error).message}.`);
    }
    // Or the same file could not be chosen again once it is corrected.
    reset.current?.();
  }

  return (
    <Stack gap={6} miw={0}>
      <Group justify="space-between">
        <span className="mono">{fileName}</span>
        <FileButton
          resetRef={reset}
          inputProps={{ 'aria-label': `File for ${fileName}` }}
          onChange={(file) => void load(file)}
        >
          {(props) => (
            <Button {...props} size="compact-xs" variant="default" aria-label={`Load a file as ${fileName}`}>
              Load a file
            </Button>
          )}
        </FileButton>
      </Group>
      <CodeEditor label={fileName} language={field === 'manifest' ? 'yaml' : undefined} {...{ value, onChange }} />
      <Text component="div" size="sm" c="red" role="alert">
        {[unread ?? [], faults].flat().map((fault) => (
          <div key={fault}>{fault}</div>
        ))}
      </Text>
    </Stack>
  );
}
