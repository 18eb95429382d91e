import { Textarea, type TextareaProps } from '@mantine/core';
import type { CSSProperties } from 'react';

const HIDDEN = { WebkitTextSecurity: 'disc' } as CSSProperties;

/** Not a password field even for a secret, because that drops the line ends of a pasted key file. */
export function ValueInput({ secret, ...props }: TextareaProps & { secret: boolean }) {
  return (
    <Textarea
      autosize
      maxRows={8}
      autoComplete="off"
      spellCheck={false}
      classNames={{ input: 'mono' }}
      styles={{ input: secret && props.value ? HIDDEN : undefined }}
      {...props}
    />
  );
}
