import {readdirSync} from 'node:fs';
import path from 'node:path';
import {buildSync} from 'esbuild';
import {REPOSITORY} from '../support/files';
import {installedIn} from '../support/installedIn';
import {run} from '../support/processes';
import {createProject} from '../support/project';

const FOLDER = path.join(REPOSITORY, 'src/jest/internals');
const {outputFiles} = buildSync({
  stdin: {
    contents: readdirSync(FOLDER)
      .map(name => `export * from './${name}';`)
      .join('\n'),
    resolveDir: FOLDER,
  },
  bundle: true,
  platform: 'node',
  write: false,
});

// Each probe uses one export in a real run, and notes what came of it under the export's name.
const NOTE = `const internals = require('./internals');
const note = (name, value) => require('fs').appendFileSync(__dirname + '/notes', JSON.stringify([name, value]) + '\\n');`;

const PROBE_REPORTER = `${NOTE}
module.exports = class Probe {
  constructor() {
    note('runningJest', internals.runningJest.isAtLeast(25));
    note('NEWEST_KNOWN_JEST', !internals.runningJest.isAtLeast(internals.NEWEST_KNOWN_JEST + 1));
    note('requireFromJest', 'runCLI' in internals.requireFromJest('@jest/core'));
    note('jestsSequencer', typeof internals.jestsSequencer().prototype.cacheResults === 'function');
    note('IN_JEST_CORE', Object.keys(require.cache).some(file => internals.IN_JEST_CORE.test(file)));
    internals.watchForCoverageReporter(instance => {
      note('watchForCoverageReporter', true);
      const original = internals.replaceOnTestResult(instance, (test, result) => {
        note('replaceOnTestResult', Boolean(result.coverage));
        original(test, result);
      });
      internals.onThresholdCheck(instance, map => note('onThresholdCheck', map.files().length === 2));
      internals.dropDefaultTable(instance);
      note('dropDefaultTable', !instance._globalConfig.coverageReporters.includes('text'));
      if (internals.runningJest.isAtLeast(29)) {
        internals.findUntestedCoverageWith(instance, async files => {
          note('findUntestedCoverageWith', files.map(file => file.path).join() === __dirname + '/untested.js');
          note('jestsCoverageWorker', 'worker' in require(internals.jestsCoverageWorker()));
          const workers = internals.newCoverageWorkers(internals.jestsCoverageWorker(), ['worker'], 1, {});
          const job = {path: files[0].path, config: files[0].context.config, globalConfig: instance._globalConfig, context: {}};
          const {coverage} = await workers.worker(job);
          await workers.end();
          note('newCoverageWorkers', coverage.path === job.path);
          return new Map([[files[0], coverage]]);
        });
      }
      internals.beforeRunComplete(instance, () => note('beforeRunComplete', true));
      internals.afterRunComplete(instance, async thrown => note('afterRunComplete', thrown === undefined));
    });
  }
  onRunStart(results) {
    let seen = 0;
    internals.beforeJestCounts(results, () => note('beforeJestCounts', results.numPassedTestSuites === seen++));
    note('processRoleOf', Object.values(internals.processRoleOf(Probe.prototype.onRunStart, false)).every(Boolean));
  }
  async onRunComplete([context], results) {
    note('hasFileMap', internals.hasFileMap(context));
    note('allTestFiles', internals.allTestFiles(context).length === 2);
    const {configs} = await internals.readConfiguration(__dirname);
    note('readConfiguration', configs.length === 1);
    note('defaultCacheDirectory', internals.defaultCacheDirectory() === (await internals.readRootProject(__dirname, '{}')).cacheDirectory);
    note('wouldCover', internals.wouldCover(__filename, context.config, {rootDir: __dirname, collectCoverage: true, collectCoverageFrom: ['*.js']}));
    note('readRootProject', (await internals.readRootProject(__dirname)).setupFilesAfterEnv.length === 1);
    note('projectIdOf', Boolean(internals.projectIdOf(context.config)) && internals.projectIdOf(configs[0]) === internals.projectIdOf(context.config));
    // Up to Jest 27, the untested file has been transformed by now.
    note('countCachedTransforms', internals.countCachedTransforms(context.config) === (internals.runningJest.isAtLeast(28) ? 1 : 2));
    note('resolveFromJest', internals.resolveFromJest('jest-runner').includes('jest-runner'));
    note('newJestRunner', typeof internals.newJestRunner({maxWorkers: 2}, {}).runTests === 'function');
    if (internals.runningJest.isAtLeast(29)) {
      note('runtimeClassFor', 'createResolver' in internals.runtimeClassFor(internals.resolveFromJest('jest-runner')));
      note('newResolver', internals.newResolver(context).resolveModule(__filename, './source').endsWith('source.js'));
      const transformer = await internals.newTransformer({...context.config, transform: [['(?!)', __dirname + '/transformer.js', {}]]});
      note('newTransformer', true);
      note('resolveEnvironment', internals.resolveEnvironment(context.config, 'node') === context.config.testEnvironment);
      note('projectOfTransformer', internals.projectOfTransformer(transformer).transform.length === 1);
      note('colorLevelOfJest', internals.colorLevelOfJest() === 0);
      const heard = new Set();
      const hear = name => (...args) => (heard.add(name), args.at(-1)());
      await internals.interceptTransformers({
        aroundLoading: hear('loading'), aroundRequire: hear('require'), aroundWork: hear('work'),
        cachePathOf: (_, file, path) => (heard.add('cache'), path),
      });
      await transformer.transformSourceAsync(__filename, '', {instrument: false});
      const hasHeardAsync = heard.delete('work') && heard.delete('cache');
      await (await internals.newTransformer(internals.projectOfTransformer(transformer))).requireAndTranspileModule(__dirname + '/source.js');
      note('interceptTransformers', hasHeardAsync && heard.size === 4);
      const asked = [];
      internals.watchedResolver(context.resolver, ({specifier}, resolve) => asked.push(specifier, resolve())).resolveModule(__filename, './source');
      note('watchedResolver', asked.join() === './source,' + __dirname + '/source.js');
    }
    const stop = internals.onJestCommandDone(() => (stop(), note('onJestCommandDone', global.hasTornDown)));
  }
};`;

const PROBE_HOST = `${NOTE}
module.exports = (requireInSandbox, sandbox, mock) => {
  note('callersOf', internals.callersOf(module.exports)[0].getFileName().endsWith('setup.js'));
  note('unreadStack', internals.unreadStack(module.exports).stack.includes('setup.js'));
  note('isJestWorker', internals.isJestWorker());
  note('loadedExports', internals.loadedExports(/jest-runtime.build.index/).length === 1);
  const runtime = internals.findRuntime(requireInSandbox);
  note('findRuntime', true);
  note('projectOf', internals.projectOf(runtime).rootDir === __dirname);
  note('globalOf', internals.globalOf(runtime).console === sandbox.console);
  note('vmContextOf', require('vm').isContext(internals.vmContextOf(runtime)));
  note('expectStateOf', internals.expectStateOf(runtime).testPath.endsWith('.test.js'));
  note('testPathOf', internals.testPathOf(runtime).endsWith('.test.js'));
  internals.watchModuleLoads(runtime, 10, ({path, from, specifier}) => () =>
    note('watchModuleLoads', path.endsWith('.test.js') ? !specifier : specifier === './source' && from.endsWith('.test.js')));
  internals.watchTransforms(runtime, [({isEsModule}) => ({change: result => (note('watchTransforms', !isEsModule && typeof result.code === 'string'), result)})]);
  // Jest 27 is the first whose transforms can be timed.
  if (runtime._scriptTransformer && !runtime._scriptTransformer.transformAsync) note('timeCacheMisses', true);
  internals.timeCacheMisses(runtime, ({ms}) => note('timeCacheMisses', ms >= 0));
  internals.duringOwnModules(runtime, load => (note('duringOwnModules', true), load()));
  runtime.requireInternalModule(__filename, 'path');
  internals.replaceCoverageCopy(runtime, coverage => note('replaceCoverageCopy', Object.keys(coverage).length === 1));
  internals.onNextFileEnd(ended => note('onNextFileEnd', ended === runtime));
  internals.beforeSourceMapsGo(runtime, () => note('beforeSourceMapsGo', true));
  internals.aroundTeardown(runtime, () => {}, () => note('aroundTeardown', true));

  note('isJestsConsole', internals.isJestsConsole(sandbox.console) && !internals.isJestsConsole(console));
  note('WRITE_TO_CONSOLE', internals.WRITE_TO_CONSOLE in sandbox.console);
  const unmute = internals.muteVerboseConsole(() => {});
  note('muteVerboseConsole', unmute());
  note('isMockFunction', internals.isMockFunction(mock));
  note('silencedMethodNames', internals.silencedMethodNames().includes('log'));
  internals.consoleFormatter()('warn', ['%d', 1, 2], (type, text) => note('consoleFormatter', type + text === 'warn1 2'));
  internals.onJestConsoleEntry(({message, origin}) => note('onJestConsoleEntry', message === 'text' && origin.includes('.test.js')));

  note('usesCircus', internals.usesCircus(runtime));
  const state = internals.circusStateOf(runtime);
  internals.addCircusHandler(runtime, ({name, test}) => {
    if (name === 'test_fn_start') note('startsTimeLimit', internals.startsTimeLimit({name}));
    if (name !== 'test_start') return;
    note('addCircusHandler', true);
    note('circusStateOf', state.currentlyRunningTest === test);
    const tests = [...internals.testsUnder(state.rootDescribeBlock)];
    note('testsUnder', tests.map(([{name}, ancestors]) => [...ancestors, name].join(' ')).sort().join() === 'alone,group together');
    note('titlesOf', internals.titlesOf(test).ancestors.join() === (test.name === 'alone' ? '' : 'group'));
    note('nameOf', internals.nameOf(test).title === test.name);
    note('isConcurrent', internals.isConcurrent(test) === (test.name === 'together'));
  });
};`;

const TESTS = `require('./source');
test('alone', () => console.log('text'));
describe('group', () => { test.concurrent('together', async () => {}); });`;

describe.each([25, 26, 27, 28, 29, 30])('Jest %d', major => {
  const packages = {jest: `^${major}`, ...(major < 27 && {'jest-circus': `^${major}`})};
  const installed = installedIn(`internals-jest-${major}`, packages);

  test('has every private thing that we use', async () => {
    const project = createProject(
      {
        'internals.js': outputFiles[0].text,
        'reporter.js': PROBE_REPORTER,
        'host.js': PROBE_HOST,
        'setup.js':
          "require('module')._load(__dirname + '/host.js', null)(() => jest.requireActual('module'), global, jest.fn());",
        'teardown.js':
          "module.exports = async () => { process.on('exit', () => {}); global.hasTornDown = true; };",
        'transformer.js': 'exports.process = code => ({code});',
        'source.js': 'exports.a = 1;',
        'untested.js': 'exports.b = 1;',
        'a.test.js': TESTS,
        'b.test.js': TESTS,
      },
      {
        jestBin: installed('jest/bin/jest.js'),
        config: {
          reporters: ['default', './reporter.js'],
          setupFilesAfterEnv: ['./setup.js'],
          globalTeardown: './teardown.js',
          testEnvironment: 'node',
          ...(major < 27 && {testRunner: installed('jest-circus/runner')}),
          collectCoverageFrom: ['source.js', 'untested.js'],
          coverageReporters: undefined,
          transform: {},
        },
      },
    );
    const {status, stderr} = await project.jest(['--coverage', '--maxWorkers=2']);
    expect({status, stderr}).toMatchObject({status: 0});

    const notes = project
      .read('notes')
      .trim()
      .split('\n')
      .map(line => JSON.parse(line));
    expect(notes.filter(([, worked]) => worked !== true)).toEqual([]);
    // An export without a probe fails here.
    const listExports = "console.log(Object.keys(require('./internals')).join())";
    const exported = (await run(process.execPath, ['-e', listExports], {cwd: project.dir})).stdout
      .trim()
      .split(',');
    const onlyForRunner =
      major < 29
        ? [
            'runtimeClassFor',
            'newResolver',
            'resolveEnvironment',
            'newTransformer',
            'projectOfTransformer',
            'colorLevelOfJest',
            'findUntestedCoverageWith',
            'jestsCoverageWorker',
            'newCoverageWorkers',
            'interceptTransformers',
            'watchedResolver',
          ]
        : [];
    const probed = new Set([
      'MissingInternalError',
      'required',
      ...onlyForRunner,
      // This has to come before the setup file. The stacks in reuse.test.ts rely on it.
      'whenStacksAreMapped',
      // These need a real transformer. reuse.test.ts and otherCheckouts.test.ts rely on them.
      ...['instrumentedOutputOf', 'watchSharedSources', 'isTsJest', 'isCoveredByTypes', 'typeCheckerOf'],
      ...notes.map(([name]) => name),
    ]);
    expect(exported.filter(name => !probed.has(name))).toEqual([]);
  });
});
