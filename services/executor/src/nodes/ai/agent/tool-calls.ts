import { hasEnded, type Json, limits, parseUserJson, Refusal, type ToolCall } from '@warren/contracts';
import { v5 } from 'uuid';
import { StepFailure } from '../../../steps/step-failure.ts';
import { toolInput, toolOf } from '../../../tools/workflow-tool.ts';
import { type EffectContext, type Entry, type Pending, pendingOnChildren, type Progress } from '../../node-type.ts';
import { textOf } from '../../setting-schemas.ts';
import { type OfferedTool, type StartedCall, toolCallFinished, toolCallStarted } from './agent-entries.ts';
import type { AgentState, Turn } from './agent-state.ts';
import { cutTo } from './tokens.ts';

const MOST_CALLS_AT_ONCE = 8;
const MOST_CALLS_PER_TURN = 64;
const MOST_RESULT_TOKENS = 20_000;
const FEWEST_RESULT_TOKENS = 100;

/** The tools that these workflows make. Two whose names come out alike are told apart by a number. */
export async function offerTools(workflows: string[], { tools, caller }: EffectContext): Promise<OfferedTool[]> {
  const offered: OfferedTool[] = [];
  for (const given of new Set(workflows)) {
    const { id: workflowId, workflow } = await tools.runs.workflowOf(caller, given);
    if (offered.some((tool) => tool.workflowId === workflowId)) continue;
    const tool = toolOf(workflow);
    let { name } = tool;
    for (let count = 2; offered.some((other) => other.name === name); count++)
      name = `${tool.name.slice(0, 60)}_${count}`;
    offered.push({ ...tool, name, workflowId });
  }
  if (offered.length <= limits.agentTools) return offered;
  throw new StepFailure('LimitExceeded', `The agent has more tools than the limit of ${limits.agentTools}.`);
}

function argumentsOf({ function: { arguments: text } }: ToolCall): Json {
  try {
    return text.trim() === '' ? {} : parseUserJson(text);
  } catch {
    // The parser's own message quotes a few characters, which may be part of a secret.
    throw new Refusal('InvalidInput', 'The arguments are not valid JSON.');
  }
}

/** What the model is told of a call that could not be made. A fault of Warren's own is not for the model. */
function reasonOf(error: unknown): string {
  if (error instanceof StepFailure || (error instanceof Refusal && error.code !== 'Unavailable')) return error.message;
  throw error;
}

/** Takes the calls of one turn a stage further. A call's start is committed before its run is made. */
export class ToolCalls {
  constructor(
    private readonly state: AgentState,
    private readonly turn: Turn,
    private readonly context: EffectContext,
  ) {}

  async advance(): Promise<Progress | Pending> {
    const { calls } = this.turn;
    const running = calls.flatMap(({ started, finished }) => (started && !finished ? [started] : []));
    const entries = (await Promise.all(running.map((started) => this.look(started)))).flat();
    let room = MOST_CALLS_AT_ONCE - running.length + entries.length;
    for (const [call, { asked, started }] of calls.entries()) {
      if (!started && room-- > 0) entries.push(...(await this.start(call, asked)));
    }
    const [first, ...rest] = entries;
    return first ? { entries: [first, ...rest] } : pendingOnChildren();
  }

  private async start(call: number, asked: ToolCall): Promise<Entry[]> {
    const place = { turn: this.turn.turn, call, tool: asked.function.name };
    try {
      return [toolCallStarted.of({ ...place, run: await this.runFor(call, asked) })];
    } catch (error) {
      return [toolCallStarted.of({ ...place, run: null }), this.failed(place, reasonOf(error))];
    }
  }

  private async runFor(call: number, asked: ToolCall): Promise<StartedCall['run']> {
    const { tools, caller, idempotencyKey } = this.context;
    const offered = this.state.assignment.tools;
    const { workflowId } = offered.find(({ name }) => name === asked.function.name) ?? {};
    if (!workflowId) {
      const known = offered.map(({ name }) => name).join(', ') || 'none';
      throw new Refusal('NotFound', `There is no tool "${asked.function.name}". The tools are: ${known}.`);
    }
    if (call >= MOST_CALLS_PER_TURN)
      throw new Refusal('TooLarge', `One turn may make ${MOST_CALLS_PER_TURN} calls, so this one was not made.`);
    // A limit of depth would not do: each level multiplies the calls by its turns.
    if ([caller.origin.workflowId, ...(caller.origin.parent?.ancestors ?? [])].includes(workflowId))
      throw new Refusal('Conflict', 'You are already working for this tool, so you cannot call it.');
    const { workflow } = await tools.runs.workflowOf(caller, workflowId);
    const input = toolInput(workflow, argumentsOf(asked));
    return { id: v5(`${this.turn.turn}/${call}`, idempotencyKey), workflowId, input };
  }

  /** Gives the call's end, or nothing while its run goes on. */
  private async look({ run, ...place }: StartedCall): Promise<Entry[]> {
    const { tools, caller, mask, isResumed } = this.context;
    if (!run) return [];
    try {
      // A retry of this run carries on the runs that were cancelled with it.
      const order = { runId: run.id, workflow: run.workflowId, input: mask(run.input), retries: !isResumed };
      const { status, error, result } = await tools.runs.ensureChild(caller, { ...order, isAwaited: true });
      if (!hasEnded(status)) return [];
      if (status === 'succeeded') return [this.finished(place, result, false)];
      return [this.failed(place, error ? `The tool failed with ${error.code}: ${error.message}` : 'It was cancelled.')];
    } catch (error) {
      return [this.failed(place, reasonOf(error))];
    }
  }

  private failed(place: Omit<StartedCall, 'run'>, reason: string): Entry {
    return this.finished(place, `Error: ${reason}`, true);
  }

  /** A turn's results share a quarter of the window. Masked before the cut, since half a secret cannot be found. */
  private finished(place: Omit<StartedCall, 'run'>, result: Json, isError: boolean): Entry {
    const share = this.state.agent.llm.contextWindow / 4 / this.turn.calls.length;
    const tokens = Math.max(FEWEST_RESULT_TOKENS, Math.min(share, MOST_RESULT_TOKENS));
    // Some providers refuse an empty result.
    const content = cutTo(tokens, textOf(this.context.mask(result)) || '""');
    return toolCallFinished.of({ ...place, content, isError });
  }
}
