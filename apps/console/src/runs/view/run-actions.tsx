import { Button, Code, Text } from '@mantine/core';
import { IconBan, IconPlayerTrackNext, IconRefresh, IconRepeat } from '@tabler/icons-react';
import { hasEnded, rerun, type RunOutline, runSummarySchema } from '@warren/contracts';
import { useNavigate } from 'react-router';
import { api, useAction, useCan } from '../../api/index.ts';
import { TRIGGER } from '../../graph/workflow-graph.ts';
import { paths } from '../../shell/paths.ts';
import { confirm } from '../../ui/index.ts';
import { repeatedFrom } from './outline-graph.ts';

const MOST_NAMED = 12;

/** Asks, and then opens a new run that repeats this one from a node or from the trigger. */
function useRerun({ id, nodes }: RunOutline, from: string) {
  const navigate = useNavigate();
  const isWhole = from === TRIGGER;
  const action = useAction(() => api.post(`/runs/${id}/rerun`, rerun.reply, isWhole ? {} : { from }), {
    onSuccess: ({ runId }) => void navigate(paths.run(runId)),
  });
  function ask() {
    const repeated = repeatedFrom(nodes, from);
    const more = repeated.length > MOST_NAMED ? ` and ${repeated.length - MOST_NAMED} more` : '';
    const message = (
      <>
        <Text size="sm" mb="xs">
          This starts a new run of the same version, with the same trigger data.
          {!isWhole && ' The steps before this node keep their results.'}
        </Text>
        {repeated.length > 0 && (
          <Text size="sm">
            These run a second time, with whatever they send or write:{' '}
            <Code>{repeated.slice(0, MOST_NAMED).join(', ')}</Code>
            {more}
          </Text>
        )}
      </>
    );
    const title = isWhole ? 'Run it all again?' : `Retry from ${from}?`;
    confirm({ title, message, action: 'Start the run', danger: false, onConfirm: () => action.mutate() });
  }
  return { onClick: ask, loading: action.isPending };
}

export function RetryFromButton({ run, from, isOwn }: { run: RunOutline; from: string; isOwn: boolean }) {
  const button = useRerun(run, from);
  return (
    <Button size="xs" variant="default" leftSection={<IconPlayerTrackNext size={14} aria-hidden />} {...button}>
      Retry from {isOwn ? 'here' : 'the loop'}
    </Button>
  );
}

export function RunActions({ run }: { run: RunOutline }) {
  const { id, status } = run;
  const cancel = useAction(() => api.post(`/runs/${id}/cancel`, runSummarySchema));
  const retry = useAction(() => api.post(`/runs/${id}/retry`, runSummarySchema));
  const again = useRerun(run, TRIGGER);
  if (!useCan('runs:write')) return null;
  if (!hasEnded(status)) {
    const ask = () =>
      confirm({
        title: 'Cancel this run?',
        message: 'It ends at once. A call that is under way may still be carried out. You can retry the run later.',
        action: 'Stop the run',
        onConfirm: () => cancel.mutate(),
      });
    return (
      <Button
        variant="default"
        leftSection={<IconBan size={16} aria-hidden />}
        loading={cancel.isPending}
        onClick={ask}
      >
        Cancel run
      </Button>
    );
  }
  return (
    <>
      <Button variant="default" leftSection={<IconRepeat size={16} aria-hidden />} {...again}>
        Run again
      </Button>
      {status !== 'succeeded' && (
        <Button
          leftSection={<IconRefresh size={16} aria-hidden />}
          title="Carries this run on. Steps that finished are not repeated."
          loading={retry.isPending}
          onClick={() => retry.mutate()}
        >
          Retry
        </Button>
      )}
    </>
  );
}
