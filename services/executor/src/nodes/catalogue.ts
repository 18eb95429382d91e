import { aiNodes } from './ai/index.ts';
import { approvalNode } from './approval.ts';
import { conditionalNode } from './conditional.ts';
import { failNode } from './fail.ts';
import { httpRequestNode } from './http-request.ts';
import { integrationNodes } from './integrations/index.ts';
import { loopNode } from './loop.ts';
import type { NodeType } from './node-type.ts';
import { retryRunNode } from './retry-run.ts';
import { setNode } from './set.ts';
import { subWorkflowNode } from './sub-workflow.ts';
import { switchCaseNode } from './switch-case.ts';
import { waitNode } from './wait.ts';
import { webhookResponseNode } from './webhook-response.ts';
import { workerJobNode } from './worker-job.ts';

const all = [
  setNode,
  conditionalNode,
  switchCaseNode,
  loopNode,
  waitNode,
  httpRequestNode,
  webhookResponseNode,
  failNode,
  subWorkflowNode,
  retryRunNode,
  approvalNode,
  workerJobNode,
  ...integrationNodes,
  ...aiNodes,
];

export const nodeTypes: ReadonlyMap<string, NodeType> = new Map(all.map((node) => [node.type, node]));
