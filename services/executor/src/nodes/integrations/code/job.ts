/** What the executor and its worker threads say to each other. Values travel as JSON text. */
export interface Job {
  code: string;
  input: string;
  /** The run's values, by name. */
  values: Map<string, string>;
  /** Those of the names that are outputs of nodes. */
  nodeIds: string[];
  timeoutMs: number;
  memoryMb: number;
  mostOutputLength: number;
}

export type Limit = 'time' | 'memory' | 'stack' | 'output';

export interface Thrown {
  message: string;
  stack: string;
}

export type Ending = { output: string } | { thrown: Thrown; limit?: Limit };

export interface Report {
  ending: Ending;
  logs: string[];
  /** The thread has much memory to give back, which it does at once only by ending. */
  isBloated: boolean;
}
