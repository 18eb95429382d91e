import { Group, Stack, Tabs, Text, Title } from '@mantine/core';
import { hasEnded, type OutlineNode, type RunOutline, stepDetailSchema } from '@warren/contracts';
import { useState } from 'react';
import { useCan } from '../../api/index.ts';
import { lookOf, TRIGGER, TypeIcon } from '../../graph/index.ts';
import { Loaded, StatusBadge } from '../../ui/index.ts';
import { durationOf } from '../duration.ts';
import { usePast } from '../view/queries.ts';
import { RetryFromButton } from '../view/run-actions.tsx';
import classes from '../view/run.module.css';
import { Attempts } from './attempts.tsx';
import { InputTab } from './input-tab.tsx';
import { LoopItems } from './loop-items.tsx';
import { OutputTab } from './output-tab.tsx';
import { Turns } from './turns.tsx';

interface StepPanelProps {
  latest: RunOutline;
  /** The run at the moment that is shown. */
  outline: RunOutline;
  /** Unset for the trigger. */
  node: OutlineNode | undefined;
  onChooseItem: (loopKey: string, index: number) => void;
}

const hasRun = ({ status }: OutlineNode) => status !== 'queued' && status !== 'skipped';

function StepTabs({
  outline,
  node,
  onChooseItem,
  tab,
  onTab,
}: StepPanelProps & { tab: string; onTab: (tab: string) => void }) {
  const path = `/runs/${outline.id}/steps/${encodeURIComponent(node?.step ?? TRIGGER)}`;
  const query = { at: Math.max(1, outline.version) };
  // A finished step stays as it is while the run goes on, and its output may be large.
  const stamp = node ? (node.finishedAt ?? outline.version) : TRIGGER;
  const step = usePast(path, stepDetailSchema, { query, stamp });
  return (
    <Loaded query={step}>
      {(detail) => {
        if (!node || !hasRun(node)) return <OutputTab detail={detail} />;
        const { items, journal, history } = detail;
        return (
          <>
            {items && node.item && (
              <LoopItems
                statuses={items}
                index={node.item.index}
                onChoose={(index) => onChooseItem(node.step, index)}
              />
            )}
            <Tabs
              value={tab === 'turns' && journal.length === 0 ? 'output' : tab}
              onChange={(value) => value && onTab(value)}
              keepMounted={false}
            >
              <Tabs.List mb="sm">
                <Tabs.Tab value="output">{detail.error ? 'Error' : 'Output'}</Tabs.Tab>
                <Tabs.Tab value="input">Input</Tabs.Tab>
                {journal.length > 0 && <Tabs.Tab value="turns">Turns</Tabs.Tab>}
                <Tabs.Tab value="attempts">Attempts ({history.length})</Tabs.Tab>
              </Tabs.List>
              <Tabs.Panel value="output">
                <OutputTab detail={detail} />
              </Tabs.Panel>
              <Tabs.Panel value="input">
                <InputTab path={`${path}/input`} query={query} stamp={node.startedAt} />
              </Tabs.Panel>
              <Tabs.Panel value="turns">
                <Turns journal={journal} />
              </Tabs.Panel>
              <Tabs.Panel value="attempts">
                <Attempts history={history} />
              </Tabs.Panel>
            </Tabs>
          </>
        );
      }}
    </Loaded>
  );
}

export function StepPanel(props: StepPanelProps) {
  const { latest, outline, node } = props;
  const [tab, setTab] = useState('output');
  const type = node?.type ?? outline.triggerType;
  const outermost = latest.nodes.find(({ id }) => id === node?.step.split('[')[0]);
  const canRetry = useCan('runs:write') && hasEnded(latest.status) && outermost && hasRun(outermost);
  const facts = [
    lookOf(type).label,
    node && durationOf(node.startedAt, node.finishedAt),
    node?.port && `took the port ${node.port}`,
  ];
  return (
    <Stack component="section" aria-label="Step" className={classes.panel} p="md" gap="sm" tabIndex={0}>
      <Group wrap="nowrap" gap="sm">
        <TypeIcon type={type} />
        <Stack gap={0} flex={1} miw={0}>
          <Title order={2}>{node?.step ?? 'Trigger'}</Title>
          <Text size="xs" c="dimmed">
            {facts.filter(Boolean).join(' · ')}
          </Text>
        </Stack>
        {node && <StatusBadge status={node.status} label={node.status === 'queued' ? 'Not reached' : undefined} />}
      </Group>
      {node?.description && <Text size="sm">{node.description}</Text>}
      {canRetry && (
        <Group>
          <RetryFromButton run={latest} from={outermost.id} isOwn={outermost.id === node?.id} />
        </Group>
      )}
      <StepTabs key={node?.step} {...props} tab={tab} onTab={setTab} />
    </Stack>
  );
}
