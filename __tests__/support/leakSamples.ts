import {createProject} from './project';

const PRELUDE = "const net = require('net'), http = require('http'), app = require('./app');";
const LISTEN = 'const server = net.createServer(); await new Promise(done => server.listen(0, done));';

const APP = `const net = require('net');
exports.serve = () => new Promise(done => net.createServer().listen(0, done));
exports.poll = () => setInterval(() => {}, 1000);
exports.retry = function retry() { return setTimeout(retry, 30); };
exports.connect = port => new Promise(done => new net.Socket().connect(port, '127.0.0.1', done));`;

/** What each test does, and what it leaves open: its kind, its description and its line. */
const LEAKS = {
  server: ['await app.serve();', 'server', /^a server on port \d+$/, 'app.js:2'],
  interval: ['app.poll();', 'timer', /^an interval of 1s$/, 'app.js:3'],
  interval2: ['app.poll(); app.poll();', 'timer', /^an interval of 1s$/, 'app.js:3'],
  chain: ['app.retry();', 'timer', /^a timeout of 30ms that is set again$/, 'app.js:4'],
  socket: [
    'await app.connect(process.env.DATABASE_PORT);',
    'socket',
    /^a connection to 127.0.0.1:\d+$/,
    'app.js:5',
  ],
  timeout: ['setTimeout(jest.fn(), 600000);', 'timer', /^a timeout of 600s$/, 'timeout.test.js:3'],
  process: [
    "require('child_process').spawn('cat');",
    'process',
    /^a child process \(cat\)$/,
    'process.test.js:3',
  ],
  watcher: ["require('fs').watch(__filename, () => {});", 'other', /^a file watcher$/, 'watcher.test.js:3'],
  port: [
    "new (require('worker_threads').MessageChannel)().port1.on('message', () => {});",
    'other',
    /^a message port$/,
    'port.test.js:3',
  ],
  port2: [
    "new (require('worker_threads').BroadcastChannel)('news');",
    'other',
    /^a message port$/,
    'port2.test.js:3',
  ],
  job: [
    "require('scheduler').start(); await new Promise(done => setTimeout(done, 50));",
    'timer',
    /^a timeout of 600s$/,
    'job.test.js:3',
  ],
  restarted: ['app.retry();', 'timer', /^a timeout of 30ms that is set again$/, 'app.js:4'],
  promisedInterval: [
    "require('timers/promises').setInterval(500).next();",
    'timer',
    /^an interval of 500ms$/,
    'promisedInterval.test.js:3',
  ],
  // Another test has closed a client with the same callback.
  pooled: ["require('pool').open();", 'timer', /^a timeout of 30ms that is set again$/, 'pooled.test.js:3'],
  // The test only runs while a callback of the file's top level does this.
  topLevel: [
    'await new Promise(done => setTimeout(done, 200));',
    'timer',
    /^an interval of 1s$/,
    'app.js:3',
    null,
  ],
  // The same, in a function that is declared below the test.
  belowTest: [
    'await new Promise(done => setTimeout(done, 200));',
    'timer',
    /^an interval of 1s$/,
    'app.js:3',
    null,
  ],
  // The test only runs while the client connects.
  imported: [
    'await new Promise(done => setTimeout(done, 200));',
    'socket',
    /^a connection to 127.0.0.1:\d+$/,
    undefined,
    null,
  ],
  thread: [
    "new (require('worker_threads').Worker)('setInterval(() => {}, 1000)', {eval: true});",
    'worker',
    /^a worker thread$/,
    'thread.test.js:3',
  ],
};

const HARMLESS = {
  unreferenced: `setInterval(() => {}, 1000).unref(); ${LISTEN} server.unref();`,
  closing: `${LISTEN} server.close();`,
  soon: `${LISTEN} const id = setInterval(() => {}, 5000); setTimeout(() => { server.close(); clearInterval(id); }, 100);`,
  short: "setTimeout(() => setTimeout(() => {}, 50), 50); require('child_process').spawn('sleep', ['0.1']);",
  fake: 'jest.useFakeTimers(); setInterval(() => {}, 1000);',
  fetched: `const server = http.createServer((_, response) => response.end('x'));
    await new Promise(done => server.listen(0, '127.0.0.1', done));
    await (await fetch('http://127.0.0.1:' + server.address().port)).text();
    server.close();`,
};

// It stands for a database, and keeps a timer of its own.
const GLOBAL_SETUP = `module.exports = async () => {
  const server = require('net').createServer();
  await new Promise(done => server.listen(0, '127.0.0.1', done));
  process.env.DATABASE_PORT = server.address().port;
  (function tick() { setTimeout(tick, 20); })();
};`;

const PACKAGES = {
  'node_modules/scheduler/index.js': `let delay = 1;
    let timer;
    async function beat() { clearTimeout(timer); await null; timer = setTimeout(beat, delay); delay = 600000; }
    exports.start = () => { setTimeout(beat, 0); };`,
  'node_modules/pool/index.js': `function beat(client) { client.timer = setTimeout(beat, 30, client); }
    exports.open = () => { const client = {}; beat(client); return () => clearTimeout(client.timer); };`,
  'node_modules/client/index.js': `setTimeout(() => require('net').connect(process.env.DATABASE_PORT, '127.0.0.1').on('data', () => {}), 100);`,
};

const AT_TOP_LEVEL = {imported: "require('client');", topLevel: 'setTimeout(() => app.poll(), 100);'};
const BELOW_TESTS =
  'start(); async function start() { await new Promise(done => setTimeout(done, 100)); app.poll(); }';

const testFileOf = (body, name) => `${PRELUDE}${AT_TOP_LEVEL[name] ?? ''}
describe('suite', () => { test('before', () => { ${name === 'restarted' ? 'clearTimeout(app.retry());' : ''} });
  test('leaks', async () => { ${body} });
  test('after', () => { ${name === 'pooled' ? "require('pool').open()();" : ''} return new Promise(done => require('timers').setTimeout(done, 40)); });
});${name === 'belowTest' ? BELOW_TESTS : ''}`;

export function leakingProject({jestBin, options} = {}) {
  const bodies = [
    ...Object.entries(LEAKS).map(([name, [body]]) => [name, body]),
    ...Object.entries(HARMLESS),
  ];
  const files = Object.fromEntries(bodies.map(([name, body]) => [`${name}.test.js`, testFileOf(body, name)]));
  return createProject(
    {...files, ...PACKAGES, 'app.js': APP, 'global.js': GLOBAL_SETUP},
    {
      jestBin,
      options: {jsonFile: 'out.json', ...options},
      config: {setupFilesAfterEnv: ['jest-debrief/setup'], globalSetup: './global.js'},
    },
  );
}

export function expectExactlyTheLeaks(project) {
  const {openHandles, warnings} = project.json('out.json');
  const found = openHandles.map(({file, test, kind, description, location}) => [
    file,
    [test, kind, description, location ? `${location.path}:${location.line}` : undefined],
  ]);
  const expected = Object.entries(LEAKS).map(([name, [, kind, description, line, test = 'suite leaks']]) => [
    `${name}.test.js`,
    [test, kind, expect.stringMatching(description), line],
  ]);
  expect(found).toEqual(expected.sort(([a], [b]) => (a < b ? -1 : 1)));
  expect(warnings).toEqual([]);
}
