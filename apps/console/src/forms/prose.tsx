import { Text } from '@mantine/core';
import type { Fault } from '@warren/contracts';
import { describeFault } from '../api/index.ts';

/** The server's descriptions and faults put names between backticks. */
export function Prose({ children }: { children: string }) {
  return children.split('`').map((part, at) => (at % 2 ? <code key={at}>{part}</code> : part));
}

export function FaultLines({ faults }: { faults: Fault[] }) {
  return faults.map((fault, at) => (
    <Text key={at} size="xs" c="red">
      <Prose>{describeFault(fault)}</Prose>
    </Text>
  ));
}
