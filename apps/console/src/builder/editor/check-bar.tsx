import { Anchor, Group, Text, UnstyledButton } from '@mantine/core';
import { IconAlertTriangle, IconCircleCheck, IconCircleX } from '@tabler/icons-react';
import type { Fault, Run } from '@warren/contracts';
import { describeFault, explain } from '../../api/index.ts';
import { Prose } from '../../forms/prose.tsx';
import type { WorkflowGraph } from '../../graph/index.ts';
import classes from './editor.module.css';
import { type Check, nodeOfFault } from './use-check.ts';

interface CheckBarProps {
  check: Check;
  graph: WorkflowGraph;
  onOpen: (fault: Fault) => void;
  /** Of the last test run. */
  failure?: Run['error'];
  onOpenStep: (step: string) => void;
}

function placeOf(graph: WorkflowGraph, fault: Fault): string {
  const setting = /[^.]*$/.exec(fault.field)?.[0] ?? '';
  const parts = [nodeOfFault(graph, fault)?.id, setting.startsWith('nodes[') ? '' : setting].filter(Boolean);
  return [...new Set(parts)].join(' › ') || `Line ${fault.line ?? 1}`;
}

export function CheckBar({ check, graph, onOpen, failure, onOpenStep }: CheckBarProps) {
  const { faults, warnings, isBehind, error, retry } = check;
  const icon = (color: string) => ({ size: 15, color: `var(--mantine-color-${color}-text)`, 'aria-hidden': true });
  return (
    <section className={classes.checks} aria-label="Faults and warnings" tabIndex={0}>
      {faults.map((fault, at) => (
        <UnstyledButton key={at} className={classes.finding} onClick={() => onOpen(fault)}>
          <IconCircleX {...icon('red')} />
          <span>
            <b>{placeOf(graph, fault)}</b> <Prose>{describeFault(fault)}</Prose>
          </span>
        </UnstyledButton>
      ))}
      {failure && (
        <UnstyledButton className={classes.finding} onClick={() => failure.node && onOpenStep(failure.node)}>
          <IconCircleX {...icon('red')} />
          <span>
            <b>The test failed{failure.node && ` at ${failure.node}`}.</b> {failure.message}
          </span>
        </UnstyledButton>
      )}
      {warnings.map((warning) => (
        <div key={warning} className={classes.finding}>
          <IconAlertTriangle {...icon('yellow')} />
          <span>
            <Prose>{warning}</Prose>
          </span>
        </div>
      ))}
      {error ? (
        <Group gap={6} className={classes.finding} role="alert">
          The draft could not be checked. {explain(error).message} {explain(error).advice}
          <Anchor component="button" inherit onClick={() => void retry()}>
            Check again
          </Anchor>
        </Group>
      ) : (
        faults.length + warnings.length === 0 &&
        !failure && (
          <Text c="dimmed" className={classes.finding} inherit>
            <IconCircleCheck {...icon(isBehind ? 'gray' : 'green')} />
            {isBehind ? 'Checking…' : 'No faults'}
          </Text>
        )
      )}
    </section>
  );
}
