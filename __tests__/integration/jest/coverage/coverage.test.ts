import {realpathSync, symlinkSync} from 'node:fs';
import path from 'node:path';
import {longTest, matrix} from '../../../support/longTests';
import {createProject, expectCoverageOfJest, jestSummary, TRANSFORMS} from '../../../support/project';
import {COVER_SRC, sampleApp} from '../../../support/sampleApp';

matrix(Object.keys(TRANSFORMS), describe)('with %s', transform => {
  matrix([
    ['babel', '--runInBand'],
    ['v8', '--maxWorkers=2'],
  ])("coverage equals Jest's (%s provider, %s)", async (coverageProvider, workers) => {
    const files = sampleApp(transform === 'babel-jest' ? 'commonjs' : 'esm');
    const project = createProject(files, {
      config: {...COVER_SRC, ...TRANSFORMS[transform], coverageProvider},
    });
    const {status, stdout} = await project.jest(['--coverage', workers]);

    expect(status).toBe(0);
    expect(jestSummary(project).files['src/untested.js'].lines.pct).toBe(0);
    expectCoverageOfJest(project, stdout);
  });
});

longTest('works in an ES module project', async () => {
  const project = createProject(
    {...sampleApp('esm'), 'package.json': {type: 'module'}},
    {config: {...COVER_SRC, transform: {}}},
  );
  const {status, stdout} = await project.jest(['--coverage', '--maxWorkers=2'], {
    env: {NODE_OPTIONS: '--experimental-vm-modules'},
  });

  expect(status).toBe(0);
  expectCoverageOfJest(project, stdout);
});

matrix(['babel', 'v8'])(
  "Jest's own outputs are the same with and without the reporter (%s provider)",
  async coverageProvider => {
    const config = {...COVER_SRC, coverageProvider, coverageReporters: ['json', 'text']};
    const project = createProject(sampleApp(), {config, options: {summary: false}});
    const outputs = async args => {
      const {status, stdout} = await project.jest(['--coverage', '--runInBand', '--no-cache', ...args]);
      return {status, stdout, coverage: project.json('coverage/coverage-final.json')};
    };

    expect(await outputs([])).toEqual(await outputs(['--reporters=default']));
    expect(project.has('report.html')).toBe(true);
  },
);

test('an untested file that cannot be parsed is complained about once', async () => {
  const project = createProject({...sampleApp(), 'src/broken.js': 'function ('}, {config: COVER_SRC});
  const {output, stdout} = await project.jest(['--coverage']);

  expect(output.match(/Failed to collect coverage from/g)).toHaveLength(1);
  expectCoverageOfJest(project, stdout);
});

matrix(['babel', 'v8'])(
  "a later reporter finds the report written, with Jest's coverage and no effect on it (%s provider)",
  async coverageProvider => {
    const later = `module.exports = class {
    onRunComplete() { console.log('Report found:', require('fs').existsSync('report.html')); }
  };`;
    // This plugin leaves two statements at one location, which Istanbul's merge folds into one.
    const twins = `module.exports = () => ({pre(file) { file.path.traverse({ThrowStatement(path) {
    if (!path.node.twin) { path.node.twin = true; path.insertBefore({...path.node}); }
  }}); }});`;
    const config = {
      ...COVER_SRC,
      coverageProvider,
      reporters: ['default', 'jest-debrief', '<rootDir>/later.js'],
    };
    const app = sampleApp();
    const files = {
      ...app,
      'test/again.test.js': app['test/stack.test.js'],
      'later.js': later,
      'twins.js': twins,
      'src/broken.js': 'function (',
    };
    const project = createProject({...files, '.babelrc': {plugins: ['./twins.js']}}, {config});
    const {stdout, stderr} = await project.jest(['--coverage', '--runInBand']);

    expect(stdout).toContain('Report found: true');
    expect(stderr.split('Failed to collect coverage from').length).toBe(coverageProvider === 'babel' ? 2 : 1);
    expectCoverageOfJest(project, stdout);

    const withReporter = jestSummary(project);
    await project.jest(['--coverage', '--runInBand', '--reporters=default']);
    expect(withReporter).toEqual(jestSummary(project));
  },
);

test("a subclass of Jest's coverage reporter is not taken for Jest's own", async () => {
  const subclass = `module.exports = class extends require(${JSON.stringify(require.resolve('@jest/reporters'))}).CoverageReporter { onRunComplete() {} };`;
  const config = {...COVER_SRC, reporters: ['<rootDir>/subclass.js', 'jest-debrief']};
  const project = createProject({...sampleApp(), 'subclass.js': subclass}, {config});
  expectCoverageOfJest(project, (await project.jest(['--coverage'])).stdout);
});

longTest(
  'gives the same result from a subfolder and through a link, in a path with spaces, brackets and accents',
  async () => {
    const thresholds = {'./src/s*.js': {lines: 50}, global: {lines: 0}};
    // babel-jest instruments nothing above the working directory.
    const config = {...COVER_SRC, coverageProvider: 'v8'};
    const project = createProject(sampleApp(), {
      name: 'café [v2] (old)',
      config,
      options: {thresholds},
    });
    const link = path.join(project.dir, '../link');
    symlinkSync(project.dir, link, 'junction');

    for (const cwd of [project.dir, path.join(project.dir, 'test'), link]) {
      const {status, stdout} = await project.jest(['--coverage'], {cwd});
      expect(status).toBe(0);
      expect(stdout).toContain('✔ ./src/s*.js: lowest lines 70%, required 50%');
      expect(path.resolve(realpathSync(cwd), /^Report: (.*)/m.exec(stdout)[1])).toBe(
        path.join(project.dir, 'report.html'),
      );
      expectCoverageOfJest(project, stdout);
    }
  },
);
