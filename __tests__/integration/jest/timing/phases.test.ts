import path from 'node:path';
import {buildSync} from 'esbuild';
import {sumOf} from '../../../../src/model/time';
import {testCase, testFile} from '../../../support/builders';
import {debriefIn} from '../../../support/commandLine';
import {REPOSITORY, temporaryFolder} from '../../../support/files';
import {start, waitUntil} from '../../../support/processes';
import {createPlainProject} from '../../../support/project';
import {shardBytes} from '../../../support/shardFiles';
import {ALL_OUTPUTS} from '../../../support/verdicts';

// Only lower bounds are asserted, so a busy machine changes nothing.
const pause = ms => `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${ms});`;
const wait = ms => `new Promise(resolve => setTimeout(resolve, ${ms}))`;
const PASSING = "test('passes', () => {});";
const sum = phases => sumOf(Object.values(phases), Number);
const numbered = (count, nameOf, content) =>
  Object.fromEntries(Array.from({length: count}, (_, i) => [nameOf(i), content]));

test('in band, the phases account for the run, and are in every output and in shard files', async () => {
  const project = createPlainProject(
    {
      'setup.js': pause(150),
      'slow-import.js': pause(1200),
      'a.test.js': `require('./slow-import'); test('a', () => ${wait(200)}); afterAll(() => ${wait(250)});`,
      'concurrent.test.js': `test.concurrent.each([1, 2, 3, 4])('%d', () => ${wait(300)}); afterAll(() => ${wait(200)});`,
      'retried.test.js': `jest.retryTimes(1); let n = 0; test('r', () => { ${pause(150)} expect(n++).toBe(1); });`,
      'fake.test.js': "jest.useFakeTimers({now: 0}); test('f', () => { jest.advanceTimersByTime(1e9); });",
      'broken.test.js': 'const = 1;',
    },
    {options: {...ALL_OUTPUTS, shardDir: 'shards'}, config: {setupFilesAfterEnv: ['./setup.js']}},
  );
  const {stdout} = await project.jest(['--coverage', '--runInBand']);
  const {time, testFiles} = project.json('out.json');
  const phasesOf = name => testFiles.find(file => file.path === `${name}.test.js`).phases;

  expect(time.workers).toBe(1);
  expect(sum(time.phases)).toBeLessThanOrEqual(time.wallMs);
  expect(sum(time.phases)).toBeGreaterThanOrEqual(0.95 * time.wallMs);
  expect(testFiles.flatMap(({phases}) => Object.values(phases)).filter(ms => ms < 0)).toEqual([]);
  for (const [name, phase, leastMs] of [
    ['a', 'setup', 150],
    ['a', 'load', 1200],
    ['a', 'tests', 200],
    ['a', 'other', 250],
    ['concurrent', 'other', 200],
    ['retried', 'tests', 300],
  ]) {
    expect([name, phase, phasesOf(name)[phase] >= leastMs - 5]).toEqual([name, phase, true]);
  }
  expect(phasesOf('broken')).toMatchObject({environment: null, tests: null});
  expect(stdout).toMatch(
    /Average Test Execution Time.*\nTime Spent: \w+ \d+%, .*\nSlowest Files:\n(- .*\n)*- a.test.js: \S+, \w+ \d+%\n/,
  );
  expect(project.read('out.md')).toMatch(/Time spent: \w+ \d+%/);
  expect(project.read('report.html')).toContain('Where the time went');

  await project.debrief(['merge', 'shards', '--json-file=merged.json']);
  expect(project.json('merged.json').time).toEqual(time);
});

describe('each hint shows on a project that has its problem, and not once that is mended', () => {
  async function hintsOf(files, config, ...args) {
    const project = createPlainProject(files, {config, options: {jsonFile: 'out.json', htmlFile: false}});
    expect((await project.jest(args)).status).toBe(0);
    return project.json('out.json').hints.join('\n');
  }
  const TWO = numbered(2, i => `${i}.test.js`, PASSING);

  test('one file that sets the wall time', async () => {
    const slow = ms => `test('slow', () => ${wait(ms)});`;
    expect(await hintsOf({...TWO, '0.test.js': slow(3600)}, {}, '--maxWorkers=2')).toMatch(
      /^0.test.js ran alone for .* 1 worker idle/,
    );
    expect(
      await hintsOf(
        numbered(2, i => `${i}.test.js`, slow(1800)),
        {},
        '--maxWorkers=2',
      ),
    ).not.toContain('ran alone');
  });

  test('a DOM environment', async () => {
    const environment = `module.exports = class extends require(${JSON.stringify(require.resolve('jest-environment-node'))}).default {
      constructor(...args) { super(...args); ${pause(550)} }
    };`;
    const config = {testEnvironment: './like-jsdom.js'};
    expect(await hintsOf({...TWO, 'like-jsdom.js': environment}, config, '-i')).toContain(
      'Starting a DOM environment for 2 files',
    );
    const mended = numbered(2, i => `${i}.test.js`, `/** @jest-environment node */\n${PASSING}`);
    expect(await hintsOf({...mended, 'like-jsdom.js': environment}, config, '-i')).not.toContain('DOM');
  });

  test('set-up files', async () => {
    expect(await hintsOf({...TWO, 'setup.js': pause(550)}, {setupFiles: ['./setup.js']}, '-i')).toContain(
      'Set-up files ran again for each of 2 test files',
    );
    expect(
      await hintsOf(
        {...TWO, 'setup.js': `module.exports = () => { ${pause(550)} };`},
        {globalSetup: './setup.js'},
        '-i',
      ),
    ).not.toContain('Set-up files');
  });

  test('many modules loaded, and few called', async () => {
    const modules = {
      ...numbered(25, i => `src/m${i}.js`, `${pause(45)} exports.f = () => 1;`),
      'src/index.js': 'for (let i = 0; i < 25; i++) exports[i] = require(`./m${i}`);',
    };
    const using = call => ({
      ...modules,
      'a.test.js': `const used = ${call}; test('a', () => void used.f());`,
    });
    expect(await hintsOf(using("require('./src')[0]"), {}, '--coverage')).toContain(
      'a.test.js loads 25 and calls 1',
    );
    expect(await hintsOf(using("require('./src/m0')"), {}, '--coverage')).not.toContain('loads');
  });

  test('the handover of coverage', async () => {
    // Jest's copy reads every member of the counters. This one is as slow to read as a large project's maps.
    const heavy = `require('./lib'); test('a', () => {
      const [entry] = Object.values(__coverage__);
      const maps = entry.statementMap;
      entry.statementMap = new Proxy(maps, {ownKeys: target => (${pause(1100).replace(';', '')}, Reflect.ownKeys(target))});
    });`;
    const files = {'lib.js': 'exports.f = () => 1;', 'a.test.js': heavy};
    expect(await hintsOf(files, {}, '--coverage')).toContain('Set fastCoverage: true');
    expect(
      await hintsOf({...files, 'a.test.js': `require('./lib'); ${PASSING}`}, {}, '--coverage'),
    ).not.toContain('fastCoverage');
  });

  test('uneven shards', async () => {
    const shard = (index, ...durations) =>
      shardBytes(index, 2, {
        run: {endTime: 1000 + sumOf(durations, Number)},
        testFiles: durations.map((ms, i) =>
          testFile(`${index}-${i}.js`, [testCase('t')], {
            startTime: 1000 + i * ms,
            endTime: 1000 + (i + 1) * ms,
          }),
        ),
      });
    const merge = async (...shards) =>
      (
        await debriefIn(
          {...Object.fromEntries(shards.map((bytes, i) => [`in/${i}.debrief`, bytes]))},
          'merge in',
        )
      ).stdout;
    expect(await merge(shard(1, 5000, 5000), shard(2, 1000, 1000))).toMatch(
      /Shard Times: Shard 1\/2 10.0s, Shard 2\/2 2.00s\nHint: .* save up to 4.00s/,
    );
    expect(await merge(shard(1, 3000, 3000), shard(2, 3000, 3000))).not.toContain('Hint');
  });
});

test('a file that never yields is named once, and the watch keeps no process alive', async () => {
  const outfile = path.join(temporaryFolder(), 'watch.js');
  buildSync({
    entryPoints: [path.join(REPOSITORY, 'src/jest/timing/HangWatch.ts')],
    outfile,
    bundle: true,
    platform: 'node',
  });
  const script = `const watch = new (require(${JSON.stringify(outfile)}).HangWatch)(300);
    watch.start('quick.test.js', Date.now())(1); watch.start('stuck.test.js', Date.now());
    setTimeout(() => require('fs').readSync(0, Buffer.alloc(1)), 50);`;
  const {child, seen, done} = start('sh', ['-c', 'cat | "$@"', 'sh', process.execPath, '-e', script]);
  await waitUntil(() => seen.stderr.includes('stuck'));
  child.stdin.end('x');
  expect(await done).toMatchObject({
    status: 0,
    stderr: 'jest-debrief: Still waiting for stuck.test.js after 300ms.\n',
  });
});
