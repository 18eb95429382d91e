import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type Fault, fieldPath, validateWorkflow } from '@warren/contracts';
import { api } from '../../api/index.ts';
import type { GraphNode, WorkflowGraph } from '../../graph/workflow-graph.ts';

const PAUSE_MS = 400;
const NOTHING_FOUND = { faults: [], warnings: [] };

export interface Check {
  faults: Fault[];
  warnings: string[];
  /** What is shown is of an earlier text. */
  isBehind: boolean;
  error: unknown;
  retry: () => unknown;
}

/** Has the server read the draft whenever typing pauses. */
export function useCheck(draft: string, enabled: boolean): Check {
  const [source] = useDebouncedValue(draft, PAUSE_MS);
  const { data, error, isPending, isPlaceholderData, refetch } = useQuery({
    queryKey: ['/workflows/validate', source],
    queryFn: ({ signal }) => api.post('/workflows/validate', validateWorkflow.reply, source, { signal }),
    placeholderData: keepPreviousData,
    gcTime: 0,
    enabled,
  });
  const isBehind = source !== draft || isPending || isPlaceholderData;
  return { ...(data ?? NOTHING_FOUND), isBehind, error, retry: refetch };
}

export const isUnder = ({ field }: Fault, at: string): boolean =>
  field.startsWith(at) && ['', '.', '['].includes(field.charAt(at.length));

/** The innermost node whose entry holds the fault. */
export const nodeOfFault = ({ nodes }: WorkflowGraph, fault: Fault): GraphNode | undefined =>
  nodes.findLast(({ path }) => isUnder(fault, fieldPath(path)));
