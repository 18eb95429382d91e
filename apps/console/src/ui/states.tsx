import { Alert, Button, Code, List, Skeleton, Stack, Text, ThemeIcon } from '@mantine/core';
import { type Icon, IconAlertTriangle, IconInbox } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ApiError, describeFault, explain } from '../api/problem.ts';

export function Loading({ rows = 4 }: { rows?: number }) {
  return (
    <Stack gap="sm" role="status" aria-label="Loading" aria-busy>
      {Array.from({ length: rows }, (_, row) => (
        <Skeleton key={row} height={32} />
      ))}
    </Stack>
  );
}

interface EmptyProps {
  title: string;
  icon?: Icon;
  action?: ReactNode;
  children?: ReactNode;
}

export function Empty({ title, icon: Picture = IconInbox, action, children }: EmptyProps) {
  return (
    <Stack align="center" gap={6} py="xl" px="md" ta="center">
      <ThemeIcon variant="light" size={44} radius="xl" mb={4}>
        <Picture size={22} aria-hidden />
      </ThemeIcon>
      <Text fw={600}>{title}</Text>
      {children && (
        <Text component="div" c="dimmed" size="sm" maw={460}>
          {children}
        </Text>
      )}
      {action && <Stack mt="xs">{action}</Stack>}
    </Stack>
  );
}

/** Warren's messages put commands and names between backticks. */
const withCode = (message: string) =>
  message.split(/`([^`]+)`/).map((part, at) => (at % 2 === 1 ? <Code key={at}>{part}</Code> : part));

/** Says what failed and what to do. Without an error it shows nothing. */
export function ErrorPanel({ error, retry }: { error: unknown; retry?: () => unknown }) {
  if (!error) return null;
  const { message, advice } = explain(error);
  const faults = error instanceof ApiError ? error.faults : [];
  return (
    <Alert color="red" icon={<IconAlertTriangle aria-hidden />} flex="none">
      <Stack gap={6} align="flex-start">
        {faults.length === 0 ? (
          <Text size="sm" fw={600}>
            {withCode(message)}
          </Text>
        ) : (
          <List size="sm" fw={600} listStyleType="none" p={0}>
            {faults.map((fault, at) => (
              <List.Item key={at}>{[fault.field, describeFault(fault)].filter(Boolean).join(': ')}</List.Item>
            ))}
          </List>
        )}
        <Text size="sm">{advice}</Text>
        {retry && (
          <Button size="xs" variant="default" onClick={() => void retry()}>
            Try again
          </Button>
        )}
      </Stack>
    </Alert>
  );
}

/** Keeps its children, and so their edits, when a later read fails. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}) {
  return (
    <>
      <ErrorPanel error={query.error} retry={query.refetch} />
      {query.data === undefined ? !query.error && <Loading /> : children(query.data)}
    </>
  );
}
