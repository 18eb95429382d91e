import type { Environment, JsonObject, StepInput } from '@warren/contracts';
import { type RunContext, scopeOf } from '../steps/frame.ts';
import { StepFailure } from '../steps/step-failure.ts';
import { StepInputs } from '../steps/step-inputs.ts';
import type { CompiledWorkflow } from '../workflow-file/workflow.ts';
import type { FoundStep } from './find-step.ts';
import type { RecalledRun } from './recall.ts';

const HIDDEN_LINK = { url: '[secret APPROVAL_LINK]', signature: '' };

/**
 * Renders a step's settings from what the run stored, which is masked. No secret's value is at hand, so no filter
 * can give one away in a form that the mask would miss.
 */
export function inputOf(
  { runId, run, workflow }: { runId: string; run: RecalledRun; workflow: CompiledWorkflow },
  { node, frame }: FoundStep,
  variables: Environment['vars'],
): StepInput {
  const secrets = Object.fromEntries(workflow.secrets.map((name) => [name, `[secret ${name}]`]));
  const vars = Object.fromEntries(Object.entries(variables).filter(([name]) => workflow.variables.includes(name)));
  const context: RunContext = { runId, run, environment: { secrets, vars: variables }, linkTo: () => HIDDEN_LINK };
  const followed = node.inputs.map((input) => input.node);
  if (node.followsStart) followed.push(frame.loop ? 'item' : 'trigger');
  const inputs = new StepInputs({ secrets: {}, vars: {} }, node.written);
  const scope = scopeOf([...followed, ...node.reads], frame, context, inputs);

  const usesVariables = node.reads.includes('vars');
  const { secrets: _, ...data }: JsonObject = { ...scope, ...(usesVariables && { vars }) };
  try {
    return { settings: node.renderSettings(scope), fault: null, data, usesVariables };
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    return { settings: node.written, fault: error.message, data, usesVariables };
  }
}
