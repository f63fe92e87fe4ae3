const {availableParallelism} = require('node:os');
const base = require('../../jest.config');

module.exports = {
  rootDir: '../..',
  roots: ['<rootDir>/__tests__/jest-versions'],
  testMatch: base.testMatch,
  transform: base.transform,
  testTimeout: 600_000,
  // Jest would take one worker on two cores.
  maxWorkers: availableParallelism(),
};
