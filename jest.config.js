import { readFileSync } from 'node:fs';

const swc = JSON.parse(readFileSync(new URL('.swcrc', import.meta.url), 'utf8'));
delete swc.$schema;

export default {
  roots: ['libs', 'services', 'apps', 'e2e', 'tools'],
  testMatch: ['**/*.test.{ts,js}'],
  modulePathIgnorePatterns: ['/dist/'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { ...swc, swcrc: false }] },
  // Workspace packages resolve to their source, so no test sees a stale build.
  testEnvironmentOptions: { customExportConditions: ['warren-source', 'node', 'node-addons'] },
  testTimeout: 30_000,
};
