import type { ErrorConfig, Failure, JsonObject } from '@warren/contracts';

export interface Incident {
  workflowId: string;
  /** `null` when a listener failed, and no run did. */
  runId: string | null;
  failure: Failure;
}

const allows = (filter: string[], ...values: (string | undefined)[]) =>
  filter.length === 0 || filter.some((wanted) => values.includes(wanted));

export function passesFilters(config: ErrorConfig, { workflowId, failure }: Incident): boolean {
  return (
    allows(config.filterByWorkflowIds, workflowId, workflowId.toUpperCase(), failure.workflowName) &&
    allows(config.filterByNodeTypes, failure.node?.type) &&
    allows(config.filterBySeverity, failure.severity)
  );
}

export function errorOutput({ includeStackTrace }: ErrorConfig, { workflowId, runId, failure }: Incident): JsonObject {
  const { at, code, message, severity, workflowName, node, context, inputData } = failure;
  const stackTrace = includeStackTrace ? failure.stackTrace : null;
  return {
    error: { message, type: code === 'Timeout' ? 'TimeoutError' : code, code, severity, timestamp: at, stackTrace },
    workflow: { workflowId, workflowName, executionId: runId },
    node: { nodeId: node?.id ?? null, nodeType: node?.type ?? null, nodeName: node?.name ?? null },
    context,
    inputData,
    errorMetadata: { severity, hasStackTrace: stackTrace !== null },
  };
}
