// Preloaded into the processes that tests start: saves the instrumented package's counters on exit.
const {writeFileSync} = require('node:fs');
const path = require('node:path');

process.on('exit', () => {
  if (globalThis.__debriefCounters__) {
    writeFileSync(
      path.join(process.env.CI_COUNTERS_DIR, `${process.pid}.json`),
      JSON.stringify(globalThis.__debriefCounters__),
    );
  }
});
