import { ActionIcon, Alert, Button, Group, Stack, TextInput, Tooltip } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { modals } from '@mantine/modals';
import { IconCheck, IconCopy, IconEye, IconEyeOff } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';

/** A function for `value` puts off the work of making a long text. */
export function CopyIcon({ value, label }: { value: string | (() => string); label: string }) {
  const { copy, copied, error } = useClipboard();
  // Browsers offer the clipboard only over HTTPS and on localhost.
  const hint = error ? 'The browser refused. Select the text and copy it.' : copied ? 'Copied' : label;
  return (
    <Tooltip label={hint}>
      <ActionIcon aria-label={label} onClick={() => copy(typeof value === 'string' ? value : value())}>
        {copied ? <IconCheck size={16} /> : <IconCopy size={16} />}
      </ActionIcon>
    </Tooltip>
  );
}

interface CopyFieldProps {
  label: string;
  value: string;
  description?: ReactNode;
  /** Hidden until it is asked for. */
  secret?: boolean;
}

export function CopyField({ label, value, description, secret }: CopyFieldProps) {
  const [isShown, setShown] = useState(false);
  return (
    <TextInput
      readOnly
      label={label}
      description={description}
      value={value}
      type={secret && !isShown ? 'password' : 'text'}
      autoComplete="off"
      classNames={{ input: 'mono' }}
      onFocus={(event) => event.currentTarget.select()}
      rightSectionWidth={secret ? 64 : 36}
      rightSection={
        <Group gap={0} wrap="nowrap">
          {secret && (
            <ActionIcon aria-label={`${isShown ? 'Hide' : 'Show'} ${label}`} onClick={() => setShown(!isShown)}>
              {isShown ? <IconEyeOff size={16} /> : <IconEye size={16} />}
            </ActionIcon>
          )}
          <CopyIcon value={value} label={`Copy ${label}`} />
        </Group>
      }
    />
  );
}

/** Shows values, by their labels, that Warren will never show again. A stray click or key does not close it. */
export function revealOnce({
  title,
  values,
  note,
}: {
  title: string;
  values: Record<string, string>;
  note?: ReactNode;
}) {
  const id = modals.open({
    title,
    size: 'lg',
    zIndex: 250,
    withCloseButton: false,
    closeOnClickOutside: false,
    closeOnEscape: false,
    children: (
      <Stack>
        <Alert color="yellow">Copy this now. Warren will not show it again. {note}</Alert>
        {Object.entries(values).map(([label, value]) => (
          <CopyField key={label} label={label} value={value} />
        ))}
        <Group justify="flex-end">
          <Button onClick={() => modals.close(id)}>Done</Button>
        </Group>
      </Stack>
    ),
  });
}
