import type { JsonObject } from '@warren/contracts';
import { type GraphNode, textOf, TRIGGER, type WorkflowGraph } from '../../graph/workflow-graph.ts';
import type { Change } from './apply-change.ts';

export function setTrigger(type: string, config?: JsonObject): Change[] {
  const settings = config ?? (type === 'webhook' ? { generateSecret: true } : undefined);
  return [
    { type: 'set', path: ['trigger', 'type'], value: type },
    { type: 'remove', path: ['trigger', 'config'] },
    ...(settings ? [{ type: 'set' as const, path: ['trigger', 'config'], value: settings }] : []),
  ];
}

/** It takes the place of a manual trigger, and stands beside any other. */
export function addSchedule(
  { nodes, promptsForTask }: WorkflowGraph,
  timezone: string,
): { id: string; changes: Change[] } {
  const names = nodes.filter(({ kind }) => kind === 'schedule').map(({ config }) => textOf(config.name));
  let count = names.length + 1;
  while (names.includes(`Schedule ${count}`)) count++;
  const settings = {
    ...{ name: `Schedule ${count}`, schedule: 'every day at 9am', timezone },
    ...(promptsForTask && { enabled: false }),
  };
  if (nodes[0]?.type === 'manual') return { id: TRIGGER, changes: setTrigger('schedule', settings) };
  const at = nodes.filter(({ path }) => path[0] === 'schedules').length;
  return { id: `schedules[${at}]`, changes: [{ type: 'insert', path: ['schedules', at], value: settings }] };
}

export function removeSchedule({ nodes }: WorkflowGraph, { id, path }: GraphNode): Change[] {
  if (id === TRIGGER) return setTrigger('manual');
  if (nodes.filter((node) => node.path[0] === 'schedules').length > 1) return [{ type: 'remove', path }];
  const isTriggerBare = nodes[0]?.type === 'schedule' && nodes[0].kind === 'trigger';
  return [{ type: 'remove', path: ['schedules'] }, ...(isTriggerBare ? setTrigger('manual') : [])];
}
