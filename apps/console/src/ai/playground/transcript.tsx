import { Group, Loader, Stack, Text } from '@mantine/core';
import { IconMessages } from '@tabler/icons-react';
import { CopyIcon, Empty, formatCount, formatDuration } from '../../ui/index.ts';
import classes from './playground.module.css';
import type { Exchange } from './use-conversation.ts';

const ENDINGS: Partial<Record<string, string>> = {
  length: 'cut at the token limit',
  content_filter: "withheld by the provider's filter",
};

function factsOf({ model, reply: { answeredBy = model, usage, finishReason }, end }: Exchange): string {
  const ending = finishReason === undefined ? 'incomplete' : ENDINGS[finishReason];
  return [
    answeredBy === model ? model : `${answeredBy}, as the fallback of ${model}`,
    usage && `${formatCount(usage.prompt_tokens)} tokens in, ${formatCount(usage.completion_tokens)} out`,
    end && formatDuration(end.milliseconds),
    end?.wasStopped ? 'stopped' : ending,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function Transcript({ exchanges, isAnswering }: { exchanges: Exchange[]; isAnswering: boolean }) {
  return (
    <div className={classes.transcript} role="log" aria-label="Conversation" aria-busy={isAnswering} tabIndex={0}>
      <Stack className={classes.exchanges}>
        {exchanges.length === 0 && (
          <Empty icon={IconMessages} title="Try a model">
            The conversation lasts until you leave this screen. Its tokens count in Usage.
          </Empty>
        )}
        {exchanges.map((exchange, at) => (
          <Stack key={at} gap="sm">
            <div className={classes.question}>{exchange.question}</div>
            <div>
              <div className={classes.reply}>{exchange.reply.content}</div>
              {exchange.end ? (
                <Group gap={4} wrap="nowrap">
                  <Text size="xs" c="dimmed">
                    {factsOf(exchange)}
                  </Text>
                  <CopyIcon value={exchange.reply.content} label="Copy the reply" />
                </Group>
              ) : (
                <Loader type="dots" size="sm" aria-hidden />
              )}
            </div>
          </Stack>
        ))}
      </Stack>
    </div>
  );
}
