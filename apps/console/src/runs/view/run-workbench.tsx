import { useCallbackRef, useThrottledValue } from '@mantine/hooks';
import type { RunOutline } from '@warren/contracts';
import { useMemo, useState } from 'react';
import { WorkflowCanvas } from '../../graph/index.ts';
import { ErrorPanel } from '../../ui/index.ts';
import { StepPanel } from '../step/step-panel.tsx';
import { graphOfRun, itemsAround, marksOf, mostTellingNode, nodeIdOf } from './outline-graph.ts';
import { useEventsAround, useShownOutline } from './queries.ts';
import classes from './run.module.css';
import { Timeline } from './timeline.tsx';

/** So that dragging the slider does not ask for every event on the way. */
const ASK_EVERY_MS = 200;

interface Focus {
  node?: string;
  /** By loop key. */
  items: Record<string, number>;
}

export function RunWorkbench({ latest }: { latest: RunOutline }) {
  const [graph] = useState(() => graphOfRun(latest));
  /** The version of an event, or nothing to follow the run. */
  const [position, setPosition] = useState<number>();
  const at = useThrottledValue(position, ASK_EVERY_MS);
  const [chosen, setChosen] = useState<Focus>({ items: {} });
  const events = useEventsAround(latest, at ?? latest.version);

  // Until the reader chooses for themselves, the view goes where the event happened.
  const step = events.data?.items.find(({ version }) => version === at)?.step;
  const items = { ...(step && itemsAround(step)), ...chosen.items };
  const { outline, isBehind, error, retry } = useShownOutline(latest, at, items);
  // It waits for both replies, or the graph would pan to a node that the event is not about, and then back.
  const due = step ? nodeIdOf(step) : mostTellingNode(outline);
  const [followed, follow] = useState(due);
  const isSettled = !isBehind && (at === undefined || !events.isPlaceholderData);
  if (isSettled && followed !== due) follow(due);
  const selected = chosen.node ?? followed;
  const choose = useCallbackRef((node: string | undefined) => node && setChosen({ ...chosen, node }));
  const move = useCallbackRef((version: number | undefined) => {
    setPosition(version);
    setChosen({ items: {} });
  });
  const marks = useMemo(() => marksOf(outline.nodes), [outline.nodes]);

  return (
    <>
      <ErrorPanel error={error ?? events.error} retry={error ? retry : events.refetch} />
      <div className={classes.workbench}>
        <div className={classes.middle}>
          <div className={classes.stage}>
            <WorkflowCanvas graph={graph} marks={marks} selected={selected} onSelect={choose} />
          </div>
          <Timeline run={latest} events={events.data?.items ?? []} position={position} onMove={move} />
        </div>
        <StepPanel
          latest={latest}
          outline={outline}
          node={outline.nodes.find(({ id }) => id === selected)}
          onChooseItem={(loop, index) => setChosen({ node: selected, items: { ...chosen.items, [loop]: index } })}
        />
      </div>
    </>
  );
}
