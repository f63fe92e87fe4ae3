const base = require('../../jest.config');

module.exports = {
  rootDir: '../..',
  roots: ['<rootDir>/__tests__/frameworks'],
  testMatch: base.testMatch,
  transform: base.transform,
  // Each file installs a framework, and starts Jest many times.
  maxWorkers: 1,
  testTimeout: 600_000,
};
