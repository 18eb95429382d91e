import { setTimeout as sleep } from 'node:timers/promises';
import {
  type CallToolRequest,
  type CallToolResult,
  type ListToolsResult,
  McpServer,
  ProtocolError,
  ProtocolErrorCode,
  type RequestId,
} from '@modelcontextprotocol/server';
import {
  type Actor,
  callTool,
  getToolOutcome,
  hasEnded,
  isJsonObject,
  type Json,
  limits,
  listTools,
  parseOrRefuse,
  Refusal,
  type ToolOutcome,
  withDoubles,
} from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { type Logger, toProblem } from '@warren/runtime';
import { z } from 'zod';
import { toolError, toolResult } from './tool-result.ts';

/** The official clients give up after a minute, and would then never learn the run's id. */
const MOST_WAIT_SECONDS = 50;
const FIRST_PAUSE_MS = 5;
const LONGEST_PAUSE_MS = 500;

const metaSchema = z.object({
  'warren/idempotencyKey': callTool.request.shape.idempotencyKey,
  'warren/waitSeconds': z.number().min(0).max(MOST_WAIT_SECONDS).default(MOST_WAIT_SECONDS),
});

export interface Exchange {
  bus: Bus;
  logger: Logger;
  actor: Actor;
  requestId: string;
  /** Aborts when the client leaves or the process stops. The run goes on. */
  signal: AbortSignal;
  /** The body as it came. The SDK gets a copy, in which large integers are rounded. */
  message: Json;
}

async function awaitOutcome({ bus, actor, requestId, signal }: Exchange, runId: string, waitSeconds: number) {
  const deadline = Date.now() + waitSeconds * 1000;
  let outcome: ToolOutcome = { status: 'queued', result: null, replyStatus: null, error: null };
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    try {
      outcome = await bus.call(
        getToolOutcome,
        { organisationId: actor.organisationId, runId },
        { requestId, timeoutMs: 5000 },
      );
    } catch (error) {
      // The run outlives an executor's restart, and so does the wait for it.
      if (toProblem(error).status !== 503) throw error;
    }
    if (hasEnded(outcome.status) || signal.aborted || Date.now() + pause > deadline) return outcome;
    await sleep(pause);
  }
}

async function list({ bus, actor, requestId }: Exchange, cursor?: string): Promise<ListToolsResult> {
  const { items, next } = await bus.call(listTools, { actor, cursor, limit: limits.pageSize }, { requestId });
  return { tools: withDoubles(items) as ListToolsResult['tools'], nextCursor: next ?? undefined };
}

function exactArguments({ message }: Exchange, id: RequestId): Json {
  const messages = (Array.isArray(message) ? message : [message]).filter(isJsonObject);
  const [request, twin] = messages.filter((each) => each.id === id);
  if (twin) throw new Refusal('InvalidInput', 'Each request of a batch must have an id of its own.');
  return (isJsonObject(request?.params) ? request.params.arguments : undefined) ?? {};
}

async function call(exchange: Exchange, id: RequestId, { name, _meta = {} }: CallToolRequest['params']) {
  const { bus, actor, requestId } = exchange;
  const meta = parseOrRefuse(metaSchema, _meta);
  const request = {
    actor,
    name,
    arguments: exactArguments(exchange, id),
    idempotencyKey: meta['warren/idempotencyKey'],
  };
  const { runId } = await bus.call(callTool, request, { requestId });
  return toolResult(runId, await awaitOutcome(exchange, runId, meta['warren/waitSeconds']));
}

function protocolError(error: unknown, { logger, requestId }: Exchange): ProtocolError {
  const { status, detail, title } = toProblem(error);
  if (status === 500) logger.error({ err: error, requestId }, 'An MCP request failed');
  return new ProtocolError(
    status < 500 ? ProtocolErrorCode.InvalidParams : ProtocolErrorCode.InternalError,
    detail ?? title,
  );
}

/** The MCP server for one request. It keeps no session, so any replica answers any request. */
export function workflowServer(exchange: Exchange): McpServer {
  const mcp = new McpServer({ name: 'warren', version: '1' });
  // Tools differ by key and are read on demand, so these take the place of `registerTool`.
  mcp.server.registerCapabilities({ tools: {} });
  mcp.server.setRequestHandler('tools/list', ({ params }) =>
    list(exchange, params?.cursor).catch((error: unknown) => Promise.reject(protocolError(error, exchange))),
  );
  mcp.server.setRequestHandler('tools/call', ({ params }, { mcpReq }) =>
    call(exchange, mcpReq.id, params).catch((error: unknown): CallToolResult => {
      // MCP gives faulty arguments to the model, which can mend them, and every other refusal to the client.
      const { status, detail } = toProblem(error);
      if (status === 400 && detail) return toolError(detail);
      throw protocolError(error, exchange);
    }),
  );
  return mcp;
}
