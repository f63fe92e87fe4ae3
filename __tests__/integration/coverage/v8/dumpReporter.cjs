const {writeFileSync} = require('node:fs');
const path = require('node:path');

/** Saves each test file's raw coverage, before Jest's merge changes it. */
module.exports = class DumpReporter {
  constructor({rootDir}) {
    this.file = path.join(rootDir, 'raw.json');
    this.byTestFile = new Map();
  }

  onTestResult(test, {v8Coverage}) {
    this.byTestFile.set(test.path, JSON.stringify(v8Coverage));
  }

  onRunComplete() {
    const sorted = [...this.byTestFile.keys()].sort().map(file => this.byTestFile.get(file));
    writeFileSync(this.file, `[${sorted.join()}]`);
  }
};
