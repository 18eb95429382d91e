import base from '../../jest.config.js';

export default {
  ...base,
  rootDir: '../..',
  roots: ['e2e/src/compose'],
  testPathIgnorePatterns: [],
  testTimeout: 600_000,
  verbose: true,
};
