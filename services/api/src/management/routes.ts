import * as rpc from '@warren/contracts';
import { addonRoutesByTag } from './addon-routes.ts';
import { aiRoutesByTag } from './ai-routes.ts';
import { appRoutesByTag } from './app-routes.ts';
import { type Route, route } from './route.ts';
import { sessionRoutesByTag } from './session-routes.ts';
import { workerRoutesByTag } from './worker-routes.ts';
import { deploymentView, sourceView, workflowPageView, workflowView } from './workflow-views.ts';

/** These calls answer only once every ingress replica serves the change. */
const DEPLOY_TIMEOUT_MS = 30_000;

/** The whole management API, by OpenAPI tag. Both the server and the document are made from it. */
export const routesByTag: Record<string, Route[]> = {
  Workflows: [
    route('POST /workflows', rpc.deployWorkflow, {
      id: 'deployWorkflow',
      summary: 'Deploy a workflow file. A name that exists gets a new version.',
      file: 'source',
      headers: { baseVersion: 'X-Base-Version' },
      isCreated: ({ version }) => version === 1,
      view: deploymentView,
      timeoutMs: DEPLOY_TIMEOUT_MS,
    }),
    route('POST /workflows/validate', rpc.validateWorkflow, {
      id: 'validateWorkflow',
      summary: 'Check a workflow file without deploying it.',
      file: 'source',
    }),
    route('POST /workflows/{workflowId}/rollback', rpc.rollBackWorkflow, {
      id: 'rollBackWorkflow',
      summary: 'Deploy an earlier version again, as a new version.',
      view: deploymentView,
      timeoutMs: DEPLOY_TIMEOUT_MS,
    }),
    route('GET /workflows', rpc.listWorkflows, {
      id: 'listWorkflows',
      summary: 'List workflows by name.',
      view: workflowPageView,
    }),
    route('GET /workflows/{workflowId}', rpc.getWorkflow, {
      id: 'getWorkflow',
      summary: 'Get a workflow with its file.',
      view: sourceView,
    }),
    route('DELETE /workflows/{workflowId}', rpc.deleteWorkflow, {
      id: 'deleteWorkflow',
      summary: 'Delete a workflow.',
      timeoutMs: DEPLOY_TIMEOUT_MS,
    }),
    route('GET /workflows/{workflowId}/versions', rpc.listWorkflowVersions, {
      id: 'listWorkflowVersions',
      summary: 'List versions, newest first.',
    }),
    route('POST /workflows/{workflowId}/enable', rpc.setWorkflowEnabled, {
      id: 'enableWorkflow',
      summary: 'Turn the trigger on.',
      fixed: { enabled: true },
      view: workflowView,
      timeoutMs: DEPLOY_TIMEOUT_MS,
    }),
    route('POST /workflows/{workflowId}/disable', rpc.setWorkflowEnabled, {
      id: 'disableWorkflow',
      summary: 'Turn the trigger off.',
      fixed: { enabled: false },
      view: workflowView,
      timeoutMs: DEPLOY_TIMEOUT_MS,
    }),
    route('GET /workflows/{workflowId}/deliveries', rpc.listDeliveries, {
      id: 'listDeliveries',
      summary: 'List deliveries, newest first.',
    }),
    route('GET /workflows/{workflowId}/deliveries/{deliveryId}/content', rpc.getDeliveryContent, {
      id: 'getDeliveryContent',
      summary: 'Get what a verified delivery brought.',
    }),
    route('POST /workflows/{workflowId}/deliveries/{deliveryId}/replay', rpc.replayDelivery, {
      id: 'replayDelivery',
      summary: 'Run the current version with what a verified delivery brought.',
      status: 202,
      headers: { idempotencyKey: 'Idempotency-Key' },
    }),
    route('GET /workflows/{workflowId}/health', rpc.getTriggerHealth, {
      id: 'getTriggerHealth',
      summary: 'Get the health of the trigger.',
    }),
    route('GET /node-types', rpc.listNodeTypes, {
      id: 'listNodeTypes',
      summary: 'List node types with their settings.',
    }),
  ],
  Runs: [
    route('POST /workflows/{workflowId}/runs', rpc.startRun, {
      id: 'startRun',
      summary: 'Run a workflow now.',
      status: 202,
      headers: { idempotencyKey: 'Idempotency-Key' },
      timeoutMs: rpc.POLL_TIMEOUT_MS + 3000,
    }),
    route('POST /runs/test', rpc.startTestRun, {
      id: 'startTestRun',
      summary: 'Run a workflow file once, without deploying it.',
      status: 202,
    }),
    route('GET /runs', rpc.listRuns, { id: 'listRuns', summary: 'List runs, newest first.' }),
    route('GET /runs/figures', rpc.getRunFigures, {
      id: 'getRunFigures',
      summary: 'Count and time the runs of a period, over time and by workflow.',
    }),
    route('GET /runs/{runId}', rpc.getRun, { id: 'getRun', summary: 'Get a run with the outcome of each node.' }),
    route('GET /runs/{runId}/events', rpc.listRunEvents, {
      id: 'listRunEvents',
      summary: 'List events, oldest first.',
    }),
    route('GET /runs/{runId}/timeline', rpc.getRunTimeline, {
      id: 'getRunTimeline',
      summary: 'List events without their payloads, oldest first.',
    }),
    route('GET /runs/{runId}/outline', rpc.getRunOutline, {
      id: 'getRunOutline',
      summary: "Get a run's graph with the status of each node, without payloads.",
    }),
    route('GET /runs/{runId}/steps/{step}', rpc.getRunStep, {
      id: 'getRunStep',
      summary: 'Get one step with its output and attempts.',
    }),
    route('GET /runs/{runId}/steps/{step}/input', rpc.getStepInput, {
      id: 'getStepInput',
      summary: "Work out a step's input again, without secrets.",
    }),
    route('POST /runs/{runId}/rerun', rpc.rerun, {
      id: 'rerun',
      summary: 'Start a new run that repeats an ended one from a node.',
      status: 202,
      headers: { idempotencyKey: 'Idempotency-Key' },
    }),
    route('POST /runs/{runId}/cancel', rpc.cancelRun, { id: 'cancelRun', summary: 'Cancel a run.' }),
    route('POST /runs/{runId}/retry', rpc.retryRun, { id: 'retryRun', summary: 'Carry a failed or cancelled run on.' }),
  ],
  Approvals: [
    route('GET /approvals', rpc.listApprovals, {
      id: 'listApprovals',
      summary: 'List the approvals that wait, oldest first.',
    }),
    route('POST /approvals/{approvalId}/approve', rpc.decideApproval, {
      id: 'approve',
      summary: 'Approve.',
      fixed: { decision: 'approved' },
    }),
    route('POST /approvals/{approvalId}/reject', rpc.decideApproval, {
      id: 'reject',
      summary: 'Reject.',
      fixed: { decision: 'rejected' },
    }),
  ],
  Schedules: [
    route('POST /schedules/preview', rpc.previewSchedule, {
      id: 'previewSchedule',
      summary: 'Show when a schedule would fire.',
    }),
    route('GET /schedules', rpc.listSchedules, { id: 'listSchedules', summary: 'List schedules.' }),
    route('GET /schedules/{scheduleId}', rpc.getSchedule, { id: 'getSchedule', summary: 'Get a schedule.' }),
    route('GET /schedules/{scheduleId}/firings', rpc.listScheduleFirings, {
      id: 'listScheduleFirings',
      summary: 'List firings and misses, newest first.',
    }),
    route('POST /schedules/{scheduleId}/enable', rpc.setScheduleEnabled, {
      id: 'enableSchedule',
      summary: 'Turn a schedule on.',
      fixed: { enabled: true },
    }),
    route('POST /schedules/{scheduleId}/disable', rpc.setScheduleEnabled, {
      id: 'disableSchedule',
      summary: 'Turn a schedule off.',
      fixed: { enabled: false },
    }),
    route('POST /schedules/{scheduleId}/fire', rpc.fireSchedule, {
      id: 'fireSchedule',
      summary: 'Fire a schedule now.',
      status: 202,
      headers: { idempotencyKey: 'Idempotency-Key' },
    }),
    route('POST /schedules/{scheduleId}/backfill', rpc.backfillSchedule, {
      id: 'backfillSchedule',
      summary: 'Run the slots of a past range that have no run.',
      status: 202,
      timeoutMs: 60_000,
    }),
  ],
  ...aiRoutesByTag,
  ...appRoutesByTag,
  ...addonRoutesByTag,
  Secrets: [
    route('GET /secrets', rpc.listSecrets, { id: 'listSecrets', summary: 'List secrets, without values.' }),
    route('PUT /secrets/{name}', rpc.putSecret, { id: 'putSecret', summary: 'Set a secret.' }),
    route('DELETE /secrets/{name}', rpc.deleteSecret, { id: 'deleteSecret', summary: 'Delete a secret.' }),
    route('POST /secrets/{name}/generate', rpc.generateSecret, {
      id: 'generateSecret',
      summary: 'Set a secret to a random value, and show it once.',
    }),
    route('POST /secrets/rotate', rpc.rotateSecrets, {
      id: 'rotateSecrets',
      summary: 'Move secrets to the current master key.',
    }),
  ],
  Variables: [
    route('GET /variables', rpc.listVariables, { id: 'listVariables', summary: 'List variables.' }),
    route('GET /variables/{name}', rpc.getVariable, { id: 'getVariable', summary: 'Get a variable.' }),
    route('PUT /variables/{name}', rpc.putVariable, { id: 'putVariable', summary: 'Set a variable.' }),
    route('DELETE /variables/{name}', rpc.deleteVariable, { id: 'deleteVariable', summary: 'Delete a variable.' }),
  ],
  Access: [
    route('GET /me', rpc.describeActor, { id: 'getMe', summary: 'Show who the key acts for.' }),
    route('GET /keys', rpc.listKeys, { id: 'listKeys', summary: 'List API keys.' }),
    route('POST /keys', rpc.createKey, { id: 'createKey', summary: 'Make an API key, and show it once.', status: 201 }),
    route('DELETE /keys/{keyId}', rpc.revokeKey, { id: 'revokeKey', summary: 'Revoke an API key.' }),
    route('GET /users', rpc.listUsers, { id: 'listUsers', summary: 'List users.' }),
    route('POST /users', rpc.addUser, { id: 'addUser', summary: 'Add a user.', status: 201 }),
    route('GET /users/{userId}', rpc.getUser, { id: 'getUser', summary: 'Get a user.' }),
    route('PATCH /users/{userId}', rpc.changeUser, { id: 'changeUser', summary: 'Change a user.' }),
    route('DELETE /users/{userId}', rpc.removeUser, {
      id: 'removeUser',
      summary: 'Remove a user, and revoke their keys.',
    }),
    route('GET /organisations', rpc.listOrganisations, { id: 'listOrganisations', summary: 'List organisations.' }),
    route('POST /organisations', rpc.createOrganisation, {
      id: 'createOrganisation',
      summary: 'Make an organisation with its first owner and key.',
      status: 201,
    }),
    route('GET /audit', rpc.listAuditEntries, { id: 'listAuditEntries', summary: 'Read the audit log, newest first.' }),
  ],
  ...sessionRoutesByTag,
  ...workerRoutesByTag,
};

export const routes = Object.values(routesByTag).flat();
