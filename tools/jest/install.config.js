import base from '../../jest.config.js';

export default {
  ...base,
  rootDir: '../..',
  roots: ['e2e/src/install'],
  testPathIgnorePatterns: [],
  testTimeout: 1_800_000,
  verbose: true,
};
