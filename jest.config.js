import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

const swc = JSON.parse(readFileSync(new URL('.swcrc', import.meta.url), 'utf8'));
delete swc.$schema;

export default {
  roots: ['libs', 'services', 'apps', 'e2e', 'bench/src', 'chaos/src', 'tools'],
  testMatch: ['**/*.test.{ts,js}'],
  // These need a cluster, a container engine or the npm registry, and have scripts of their own.
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/e2e/src/(cluster|compose|install)/'],
  modulePathIgnorePatterns: ['/dist/'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { ...swc, swcrc: false }] },
  // Workspace packages resolve to their source, so no test sees a stale build.
  testEnvironmentOptions: { customExportConditions: ['warren-source', 'node', 'node-addons'] },
  testTimeout: 30_000,
  // Suites mostly wait for servers, so two cores keep two workers busy. More than four would exhaust the connections.
  maxWorkers: Math.min(4, Math.max(2, Math.floor(availableParallelism() / 2))),
  // Node never frees the ES modules of a finished suite, and collecting around them slows every later one.
  workerIdleMemoryLimit: '1GB',
  // `npm test` gives each run a new temporary folder, where the default would be.
  cacheDirectory: '<rootDir>/node_modules/.cache/jest',
};
