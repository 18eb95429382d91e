import { Button, Group } from '@mantine/core';
import { IconPaperclip } from '@tabler/icons-react';
import type { Json } from '@warren/contracts';
import { useMemo } from 'react';
import { apiUrl } from '../../api/index.ts';
import { findFiles } from './find-files.ts';

export function StoredFiles({ value }: { value: Json }) {
  const files = useMemo(() => [...findFiles(value)], [value]);
  if (files.length === 0) return null;
  return (
    <Group gap={6} role="group" aria-label="Files">
      {files.map(([id, name]) => (
        <Button
          key={id}
          component="a"
          href={apiUrl(`/blobs/${id}`)}
          download
          size="compact-sm"
          variant="light"
          maw="100%"
          leftSection={<IconPaperclip size={14} aria-hidden />}
        >
          {name.slice(0, 100)}
        </Button>
      ))}
    </Group>
  );
}
