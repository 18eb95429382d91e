import { Badge, Text } from '@mantine/core';
import type { Agent } from '@warren/contracts';

/** Muted where it is the team's, and a badge where it is the agent's own. The words say which, too. */
export function ResolvedLlm({ agent: { resolvedLlm: llm } }: { agent: Agent }) {
  if (!llm) {
    return (
      <Text size="xs" c="red" fw={500} truncate>
        No LLM, so it cannot run
      </Text>
    );
  }
  return llm.source === 'team' ? (
    <Text size="xs" c="dimmed" truncate title={llm.name}>
      {llm.name} · inherited
    </Text>
  ) : (
    <Badge color="grape" miw={0} maw="100%" title={llm.name}>
      {llm.name} · override
    </Badge>
  );
}
