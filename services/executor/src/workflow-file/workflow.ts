import type { Json, JsonObject, Severity, Trigger } from '@warren/contracts';
import type { NodeType } from '../nodes/node-type.ts';
import type { Scope } from '../templates/template.ts';
import type { ToolSettings } from './read-tool.ts';

export const ERROR_PORT = 'error';

export interface Input {
  node: string;
  /** Unset for any outcome but a failure. */
  port?: string;
}

export interface RetryPolicy {
  attempts: number;
  backoffMs: number;
  factor: number;
  maxBackoffMs: number;
}

export interface GraphNode {
  id: string;
  type: NodeType;
  description?: string;
  /** Other nodes of its graph. */
  inputs: Input[];
  /** One of its inputs is the trigger, or the start of a loop's item. */
  followsStart: boolean;
  /** Something follows its `error` port, so its failure does not fail the run. */
  isGuarded: boolean;
  retry: RetryPolicy;
  timeoutMs: number;
  /** Its settings, with their templates. */
  written: JsonObject;
  /** The names that its templates read. */
  reads: string[];
  renderSettings(scope: Scope): Json;
  body?: Graph;
}

export interface Graph {
  /** Each comes after all of its inputs. */
  nodes: GraphNode[];
  /** In the order of the file. */
  ids: string[];
}

/** One version of a workflow, ready to run. */
export interface CompiledWorkflow {
  name: string;
  description?: string;
  /** Set if it is marked as a tool. */
  tool?: ToolSettings;
  trigger: Trigger;
  graph: Graph;
  /** Of its failures. */
  severity: Severity;
  promptsForTask: boolean;
  maxConcurrent?: number;
  timeoutMs?: number;
  /** What its nodes read from the organisation. */
  secrets: string[];
  variables: string[];
  addons: string[];
  needsEnvironment: boolean;
}
