// Preloaded into the processes that tests start: saves the instrumented package's counters on exit.
const {writeFileSync} = require('node:fs');
const path = require('node:path');

// The runner would take an ordinary global for data that the tests get.
let counters;
Object.defineProperty(globalThis, '__debriefCounters__', {
  configurable: true,
  get: () => counters,
  set(value) {
    counters = value;
  },
});

process.on('exit', () => {
  if (globalThis.__debriefCounters__) {
    writeFileSync(
      path.join(process.env.CI_COUNTERS_DIR, `${process.pid}.json`),
      JSON.stringify(globalThis.__debriefCounters__),
    );
  }
});
