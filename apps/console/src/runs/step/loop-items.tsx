import { Button, Group, NumberInput, Paper, Stack } from '@mantine/core';
import type { NodeRun } from '@warren/contracts';
import { useState } from 'react';
import { formatCount, toneOf } from '../../ui/index.ts';

interface LoopItemsProps {
  statuses: NodeRun['status'][];
  index: number;
  onChoose: (index: number) => void;
}

/** Chooses the item for which the graph shows the loop's nodes. */
export function LoopItems({ statuses, index, onChoose }: LoopItemsProps) {
  // `index` follows only once the server has answered.
  const [typed, setTyped] = useState<number | string>();
  if (statuses.length === 0) return null;
  const byStatus = Map.groupBy(statuses.keys(), (at) => statuses[at] ?? 'queued');
  return (
    <Paper withBorder p="xs">
      <Stack gap="xs">
        <NumberInput
          label="Item shown on the graph"
          size="xs"
          min={1}
          max={statuses.length}
          allowDecimal={false}
          value={typed ?? index + 1}
          onBlur={() => setTyped(undefined)}
          onChange={(number) => {
            setTyped(number);
            if (typeof number === 'number' && statuses[number - 1]) onChoose(number - 1);
          }}
        />
        <Group gap={6}>
          {[...byStatus].map(([status, indexes]) => (
            <Button
              key={status}
              size="compact-xs"
              variant="light"
              color={toneOf(status)}
              title="Show the next of these"
              onClick={() => {
                setTyped(undefined);
                onChoose(indexes.find((at) => at > index) ?? indexes[0] ?? 0);
              }}
            >
              {formatCount(indexes.length)} {status}
            </Button>
          ))}
        </Group>
      </Stack>
    </Paper>
  );
}
