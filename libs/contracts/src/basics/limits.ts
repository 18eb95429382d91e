const KIB = 1024;
const MIB = 1024 * KIB;

/** Every fixed limit on users' input. docs/limits.md explains each one. */
export const limits = {
  jsonDepth: 100,
  jsonIntegerDigits: 400,
  managementBodyBytes: 2 * MIB,
  triggerBodyBytes: 10 * MIB,
  workflowFileBytes: MIB,
  workflowReadMs: 3000,
  workflowNameLength: 200,
  yamlAliases: 100,
  nodes: 500,
  retryAttempts: 100,
  loopItems: 10_000,
  loopConcurrency: 50,
  loopDepth: 3,
  stepsPerRun: 50_000,
  nodeOutputBytes: 16 * MIB,
  runOutputBytes: 64 * MIB,
  templateLength: 100_000,
  templateMs: 1000,
  templateMemory: 32 * MIB,
  httpResponseBytes: 10 * MIB,
  httpRedirects: 5,
  patternLength: 1000,
  schemaCompileMs: 3000,
  schemaCheckMs: 1000,
  secretBytes: 64 * KIB,
  variableBytes: 64 * KIB,
  // These two travel in one message, which holds 15 MiB.
  allVariablesBytes: 4 * MIB,
  triggerOutputBytes: 14 * MIB,
  pageSize: 500,
} as const;
