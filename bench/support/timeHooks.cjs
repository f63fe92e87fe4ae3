// Preloaded into Jest: adds up the time spent in loading and making the reporter, and in its hooks.
const Module = require('node:module');
const path = require('node:path');

const ENTRY = path.resolve(__dirname, '../../dist/index.js');
let totalMs = 0;

function timed(work) {
  const started = performance.now();
  const stop = () => void (totalMs += performance.now() - started);
  const result = work();
  if (result instanceof Promise) return result.finally(stop);
  stop();
  return result;
}

function around(prototype, name, wrapper) {
  const original = prototype[name];
  prototype[name] = function (...args) {
    return wrapper(() => original.apply(this, args));
  };
}

function instrument(Reporter) {
  const hooks = Object.getOwnPropertyNames(Reporter.prototype).filter(name => name.startsWith('on'));
  for (const hook of hooks) around(Reporter.prototype, hook, timed);

  // The report is written between the end of Jest's coverage reporter and the start of its summary reporter.
  const {CoverageReporter, SummaryReporter} = require('@jest/reporters');
  let coverageDone;
  around(CoverageReporter.prototype, 'onRunComplete', call =>
    call().finally(() => (coverageDone = performance.now())),
  );
  around(
    SummaryReporter.prototype,
    'onRunComplete',
    call => ((totalMs += performance.now() - coverageDone), call()),
  );
  process.on('exit', () => console.error(`hooks_ms=${totalMs}`));
}

const load = Module.prototype.load;
Module.prototype.load = function (file) {
  if (file !== ENTRY) return load.call(this, file);
  timed(() => load.call(this, file));
  instrument(this.exports);
  this.exports = new Proxy(this.exports, {
    construct: (Reporter, args) => timed(() => new Reporter(...args)),
  });
};
