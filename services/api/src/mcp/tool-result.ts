import type { CallToolResult } from '@modelcontextprotocol/server';
import { isJsonObject, type Json, stringifyJson, type ToolOutcome } from '@warren/contracts';

export const toolError = (text: string): CallToolResult => ({ isError: true, content: [{ type: 'text', text }] });

/** The SDK cannot write an integer past 2^53, so a result that has one travels as text alone. */
const hasLargeInteger = (value: Json): boolean =>
  typeof value === 'bigint' ||
  (typeof value === 'object' && value !== null && Object.values(value).some(hasLargeInteger));

function resultOf(runId: string, { status, result, replyStatus, error }: ToolOutcome): CallToolResult {
  if (status === 'failed') return toolError(`The workflow failed: ${error?.code ?? ''}: ${error?.message ?? ''}`);
  if (status === 'cancelled') return toolError('The run was cancelled.');
  if (status !== 'succeeded') {
    // No error, since a model answers an error by calling again, and that would start a second run.
    const text = `Run ${runId} has started and has not ended yet. It goes on by itself, so do not call the tool again.`;
    return { content: [{ type: 'text', text }] };
  }
  return {
    content: [{ type: 'text', text: typeof result === 'string' ? result : stringifyJson(result) }],
    ...(isJsonObject(result) && !hasLargeInteger(result) && { structuredContent: result }),
    ...(replyStatus !== null && replyStatus >= 400 && { isError: true }),
  };
}

export const toolResult = (runId: string, outcome: ToolOutcome): CallToolResult => ({
  ...resultOf(runId, outcome),
  _meta: { 'warren/runId': runId, 'warren/status': outcome.status },
});
