import { Stack, Text, Title } from '@mantine/core';
import { stepInputSchema } from '@warren/contracts';
import type { Query } from '../../api/index.ts';
import { JsonViewer, Loaded } from '../../ui/index.ts';
import { usePast } from '../view/queries.ts';

export function InputTab({ path, query, stamp }: { path: string; query: Query; stamp: unknown }) {
  const input = usePast(path, stepInputSchema, { query, stamp });
  return (
    <Loaded query={input}>
      {({ settings, fault, data, usesVariables }) => (
        <Stack gap="xs">
          <Title order={3}>{fault ? 'Settings, as written' : 'Settings'}</Title>
          {fault && (
            <Text size="sm" c="red">
              {fault}
            </Text>
          )}
          <JsonViewer label="Settings" value={settings} maxHeight="30vh" />
          <Title order={3}>Data from earlier steps</Title>
          <JsonViewer label="Input" value={data} maxHeight="30vh" />
          <Text size="xs" c="dimmed">
            Worked out again from the run&apos;s data, with a mark in place of each secret.
            {usesVariables && ' Variables have their present values.'}
          </Text>
        </Stack>
      )}
    </Loaded>
  );
}
