const base = require('../../jest.config');

module.exports = {
  rootDir: '../..',
  roots: ['<rootDir>/__tests__/windows'],
  testMatch: base.testMatch,
  transform: base.transform,
  testTimeout: 600_000,
};
