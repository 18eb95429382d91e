import base from '../../jest.config.js';

if (!process.env.WARREN_TEST_KUBECONFIG) {
  console.error('Set WARREN_TEST_KUBECONFIG to the kubeconfig of a cluster for tests. Yours is never used by default.');
  process.exit(1);
}

export default {
  ...base,
  rootDir: '../..',
  roots: ['e2e/src/cluster'],
  testPathIgnorePatterns: [],
  testTimeout: 600_000,
  // Two installations at a time fit a node with two cores.
  maxWorkers: 2,
  verbose: true,
};
