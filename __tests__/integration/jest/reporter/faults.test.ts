import {once} from 'node:events';
import {readdirSync, readFileSync, statSync, symlinkSync} from 'node:fs';
import path from 'node:path';
import {failedTest, fileWithHits, testFile} from '../../../support/builders';
import {REPOSITORY, temporaryFolder} from '../../../support/files';
import {longTest} from '../../../support/longTests';
import {inflatedDataOf} from '../../../support/pageData';
import {COMMAND, debrief, PACKAGE, run, start} from '../../../support/processes';
import {createPlainProject} from '../../../support/project';
import {COVER_SRC, sampleApp} from '../../../support/sampleApp';
import {shardBytes, version1ShardBytes} from '../../../support/shardFiles';

const PASSING = {'a.test.js': "test('passes', () => {});"};
const JEST = path.join(REPOSITORY, 'node_modules/jest/bin/jest.js');

const temporaryFiles = folder => readdirSync(folder).filter(name => name.endsWith('.tmp'));

/** The page's markup and all of its data. */
const everythingIn = page => `${page}\n${inflatedDataOf(page)}`;

test('killed while writing: the earlier report stays whole, and temporary files do not pile up', async () => {
  const killer = `const fs = require('node:fs');
    const {writeFileSync} = fs;
    fs.writeFileSync = (file, content, ...rest) => {
      if (!String(file).endsWith('.tmp')) return writeFileSync(file, content, ...rest);
      writeFileSync(file, content.slice(0, 1));
      process.kill(process.pid, 'SIGKILL');
    };`;
  const project = createPlainProject({...PASSING, 'killer.js': killer, 'report.html': 'earlier'});
  for (let i = 0; i < 3; i++) {
    expect((await project.jest([], {env: {NODE_OPTIONS: '--require ./killer.js'}})).signal).toBe('SIGKILL');
    expect(project.read('report.html')).toBe('earlier');
    expect(temporaryFiles(project.dir)).toHaveLength(1);
  }
  await project.jest();
  expect(project.read('report.html')).toContain('Tests: 1');
  expect(temporaryFiles(project.dir)).toEqual([]);
});

describe('a full disk', () => {
  // A limit on file size makes a write fail half-way, as a full disk does, and needs no rights to mount one.
  function withLittleRoom(args, cwd) {
    // The limit also sends a signal, which a full disk does not.
    const preload = path.join(
      temporaryFolder({'ignore.js': "process.on('SIGXFSZ', () => {});"}),
      'ignore.js',
    );
    const script = 'ulimit -f 64 && unset NODE_OPTIONS && exec "$@"';
    return run('sh', ['-c', script, 'sh', process.execPath, '--require', preload, ...args], {cwd});
  }

  test('leaves the earlier report, the other outputs and the result of the run as they are', async () => {
    const project = createPlainProject(
      {...PASSING, 'report.html': 'earlier'},
      {options: {jsonFile: 'out.json'}},
    );
    const {status, stdout, stderr} = await withLittleRoom([JEST], project.dir);

    expect(status).toBe(0);
    expect(stderr).toContain(`Could not write ${project.dir}/report.html: EFBIG`);
    expect(stdout).toContain('Result: PASSED');
    expect([
      project.read('report.html'),
      project.json('out.json').success,
      temporaryFiles(project.dir),
    ]).toEqual(['earlier', true, []]);
  });

  test('is exit 2 for the command, whose job it is to write', async () => {
    const cwd = temporaryFolder({'1.debrief': shardBytes(1, 1)});
    expect(await withLittleRoom([COMMAND, 'merge', '1.debrief'], cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('report.html: EFBIG'),
    });
    expect(readdirSync(cwd)).toEqual(['1.debrief']);
  });
});

test('no output that is a folder, or cannot be created, changes the result of the run', async () => {
  const options = {
    jsonFile: 'folder',
    junitFile: 'a.test.js/junit.xml',
    markdownFile: 'folder/..',
    shardDir: 'a.test.js',
  };
  const project = createPlainProject({...PASSING, 'folder/keep.txt': ''}, {options});
  const {status, stderr} = await project.jest();
  expect(status).toBe(0);
  expect(stderr.match(/^jest-debrief: Could not write \S+: (it is a folder|EEXIST)/gm)).toHaveLength(4);
  expect(project.has('report.html')).toBe(true);
});

longTest(
  'runs that write to one folder at once leave one whole report, and each its shard file',
  async () => {
    const project = createPlainProject(sampleApp(), {config: COVER_SRC});
    const results = await Promise.all(
      [1, 2, 3].map(index => project.jest(['--coverage', '--coverageReporters=none', `--shard=${index}/3`])),
    );

    expect(results.map(({status, stderr}) => [status, stderr.includes('Could not')])).toEqual(
      Array(3).fill([0, false]),
    );
    expect(everythingIn(project.read('report.html')).match(/^<!DOCTYPE|^<\/html>$/gm)).toHaveLength(2);
    expect(temporaryFiles(project.dir)).toEqual([]);
    expect((await project.debrief(['merge', 'debrief-shards'])).stdout).toContain('Total Tests: 5');
  },
);

test('a closed stdout costs neither the report nor the exit status', async () => {
  const project = createPlainProject(PASSING, {options: {shardDir: 'shards'}});
  for (const launch of [
    () => project.start(),
    () =>
      start(process.execPath, [COMMAND, 'merge', 'shards', '--html-file=merged.html'], {cwd: project.dir}),
  ]) {
    const {child, done} = launch();
    await once(child.stdout.destroy(), 'close');
    const {status, stderr} = await done;
    expect([status, stderr.includes('EPIPE')]).toEqual([0, false]);
  }
  expect([project.has('report.html'), project.has('merged.html')]).toEqual([true, true]);
});

test('a 50 MB failure message and 100 MB of console output are cut, and every output says so', async () => {
  const loud = `test('is loud', () => {
    for (let i = 0; i < 100; i++) console.log('y'.repeat(1e6));
    throw new Error('x'.repeat(5e7));
  });`;
  const options = {jsonFile: 'out.json', junitFile: 'out.xml', markdownFile: 'out.md'};
  // Jest's default reporter would print all of it.
  const project = createPlainProject(
    {...PASSING, 'loud.test.js': loud},
    {config: {reporters: [['jest-debrief', options]]}},
  );
  const {status, stdout} = await project.jest(['--runInBand']);

  expect(status).toBe(1);
  expect(stdout.length).toBeLessThan(5000);
  expect(stdout).toContain("'is loud' loud.test.js:3:");
  const sizeOf = file => statSync(path.resolve(project.dir, file)).size;
  // Under coverage the page's own code is instrumented, and several times its real size.
  expect(sizeOf('report.html') - sizeOf(path.join(PACKAGE, 'dist/viewer.js'))).toBeLessThan(400_000);
  for (const file of Object.values(options)) expect(sizeOf(file)).toBeLessThan(500_000);
  for (const output of [
    stdout,
    everythingIn(project.read('report.html')),
    ...Object.values(options).map(project.read),
  ]) {
    expect(output).toMatch(/… 498\d{5} characters cut …/);
  }
  expect(project.read('out.xml')).toContain('… 99,900,000 characters cut');
  expect(everythingIn(project.read('report.html'))).toContain('"logCharsCut":99900000');
});

describe('a source file that is deleted during the run', () => {
  const files = {
    'gone.js': 'exports.f = () => 1;',
    'a.test.js':
      "test('deletes', () => { require('./gone'); require('fs').rmSync(__dirname + '/gone.js'); });",
  };

  test('keeps its coverage', async () => {
    const project = createPlainProject(files, {options: {thresholds: {global: {statements: 50}}}});
    const {status, stdout} = await project.jest(['--coverage']);
    expect(status).toBe(0);
    expect(stdout).toContain('Statements: 50% (1/2)');
    expect(project.read('report.html')).toContain('<td><code>gone.js</code></td>');
  });

  test("and breaks Jest's own V8 conversion, still leaves a report that says so", async () => {
    const project = createPlainProject(files, {config: {coverageProvider: 'v8', transform: {}}});
    const withReporter = await project.jest(['--coverage']);
    project.write(files);
    const without = await project.jest(['--coverage', '--reporters=default']);
    expect([withReporter.status, without.status]).toEqual([1, 1]);
    expect(withReporter.stdout).toMatch(/Jest reported an error\n.*ENOENT.*gone\.js/);
    expect(withReporter.stdout).toContain('Result: FAILED');
    expect(project.read('report.html')).toContain('Tests: 1, Passes: 1');
  });
});

test('nothing outside the project, or hidden in it, is embedded because an input names it', async () => {
  const parent = temporaryFolder({
    'secret.js': 'TOP_SECRET',
    'app/.env': 'TOP_SECRET',
    'app/src/fine.js': 'PLAIN_SOURCE',
  });
  const cwd = path.join(parent, 'app');
  symlinkSync('../../secret.js', path.join(cwd, 'src/link.js'));
  const names = [
    '../secret.js',
    path.join(parent, 'secret.js'),
    'src/../../secret.js',
    'src/link.js',
    '.env',
    'src/fine.js',
  ];
  const coverage = Object.fromEntries(names.map(name => [name, fileWithHits([1], name)]));
  const testFiles = [
    testFile(
      'a.test.js',
      names.map(name => failedTest(name, `Error: ${name}\n    at f (${name}:1:1)`)),
    ),
  ];
  const inputs = temporaryFolder({
    'plain.json': coverage,
    'shard.debrief': shardBytes(1, 1, {coverage, testFiles}),
    'version1.debrief': version1ShardBytes(1, 1, {coverage, testFiles}),
  });

  for (const input of ['plain.json', 'shard.debrief', 'version1.debrief']) {
    const {stderr} = await debrief(['merge', path.join(inputs, input), '--coverage-reporter=html'], {cwd});
    const pages = readdirSync(cwd, {recursive: true}).filter(name => name.endsWith('.html'));
    const written = pages.map(name => everythingIn(readFileSync(path.join(cwd, name), 'utf8'))).join();
    expect(stderr).toBe('');
    expect(written).toContain('PLAIN_SOURCE');
    expect(written).not.toContain('TOP_SECRET');
  }
  expect(readdirSync(parent).sort()).toEqual(['app', 'secret.js']);
});
