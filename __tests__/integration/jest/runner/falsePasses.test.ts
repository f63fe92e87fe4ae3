import {createServer} from 'node:net';
import {expectNoFalsePass, samplesFor} from '../../../support/falsePasses';
import {longTest, matrix} from '../../../support/longTests';
import {waitUntil} from '../../../support/processes';
import {BY_NAME, IN_WORKERS, NO_CODE_CACHE, projectOf} from '../../../support/runnerProject';

matrix(samplesFor(parseInt(process.versions.node, 10)))(
  'the run fails as plain Jest does after a change of %s',
  (_, sample) => expectNoFalsePass(sample),
);

describe('a pass is not stored under an input that changed after it was used', () => {
  const pluginFor = value =>
    `module.exports = () => ({visitor: {StringLiteral({node}) { if (node.value === 'VALUE') node.value = ${value}; }}});`;

  async function expectFailureAfterEditDuringRun(project, edit) {
    const {seen, done} = project.start(['--runInBand'], {env: {...NO_CODE_CACHE, PAUSE: '1'}});
    await waitUntil(() => seen.output.includes('Paused'));
    project.write({...edit, edited: ''});
    expect(await done).toMatchObject({status: 0});
    expect(project.json('out.json').testFiles[0].whyRan).toContain('which has changed since');
    await project.run();
    expect(project.last.status).toBe(1);
  }
  const options = {reuse: {ignoreEnv: ['PAUSE'], inputs: ['schema']}};
  // It waits in a way that is no obstacle to reuse.
  const WAIT_IN_TEST = `if (process.env.PAUSE) {
    process.stderr.write('Paused');
    while (!os.hasBeenEdited()) await new Promise(done => setTimeout(done, 10));
  }`;
  const POLLING = `module.exports = () => {
    const child = require('child_process').spawn('sh', ['-c', 'until [ -e edited ] || [ -z "$PAUSE" ]; do sleep 0.05; done'], {cwd: __dirname, stdio: 'ignore'});
    require('os').hasBeenEdited = () => child.exitCode !== null;
  };`;

  test('a fixture, while its test runs', () =>
    expectFailureAfterEditDuringRun(
      projectOf(
        {a: `expect(fs.readFileSync('data', 'utf8')).toBe('good'); ${WAIT_IN_TEST}`},
        {files: {data: 'good', 'global.js': POLLING}, config: {globalSetup: './global.js'}, options},
      ),
      {data: 'bad'},
    ));

  longTest("Babel's configuration, while a test runs", () =>
    expectFailureAfterEditDuringRun(
      projectOf(
        {a: `expect('VALUE').toBe('good'); ${WAIT_IN_TEST}`},
        {
          files: {
            'plugin.js': pluginFor("'good'"),
            '.babelrc': {plugins: ['./plugin.js']},
            'global.js': POLLING,
          },
          config: {transform: undefined, globalSetup: './global.js'},
          options,
        },
      ),
      {'.babelrc': {}},
    ),
  );

  longTest('a listed file, while globalSetup runs', () =>
    expectFailureAfterEditDuringRun(
      projectOf(
        {a: "expect(os.schema()).toBe('good');"},
        {
          files: {
            schema: 'good',
            'global.js': `module.exports = () => {
              const text = require('fs').readFileSync('schema', 'utf8');
              require('os').schema = () => text;
              if (!process.env.PAUSE) return;
              console.error('Paused');
              while (!require('fs').existsSync('edited'));
            };`,
          },
          config: {globalSetup: './global.js'},
          options,
        },
      ),
      {schema: 'bad'},
    ),
  );

  longTest('a module of globalSetup, in watch mode', async () => {
    const project = projectOf(
      {a: "expect(process.env.VALUE).toBe('good'); expect(os.value()).toBe('good');"},
      {
        files: {
          'helper.js': "module.exports = 'good';",
          'global.js':
            "module.exports = () => { process.env.VALUE = 'good'; require('os').value = () => require('./helper'); require('./helper'); };",
        },
        config: {globalSetup: './global.js', watchPathIgnorePatterns: ['out.json']},
      },
    );
    const {child, seen, done} = project.start(['--watchAll', '--runInBand'], {env: NO_CODE_CACHE});
    const runs = () => seen.output.split('Result: PASSED').length - 1;
    await waitUntil(() => runs() === 1);
    project.write({'helper.js': "module.exports = 'bad';"});
    await waitUntil(() => runs() >= 2);
    child.kill('SIGINT');
    await done;
    await project.run();
    expect(project.last.status).toBe(1);
  });
});

longTest('in watch mode, a resolver that has kept its settings does not decide what is reused', async () => {
  const resolver = `const target = require('fs').readFileSync(__dirname + '/alias.js', 'utf8');
    module.exports = (name, options) => name === 'alias' ? __dirname + target : options.defaultResolver(name, options);`;
  const usesAlias = "expect(require('alias')).toBe('good');";
  const project = projectOf(
    {a: usesAlias, b: usesAlias},
    {
      files: {
        'resolver.js': resolver,
        'alias.js': '/good.js',
        'good.js': "module.exports = 'good';",
        'bad.js': '',
      },
      config: {resolver: './resolver.js', watchPathIgnorePatterns: ['out.json']},
    },
  );
  const {child, seen, done} = project.start(['--watchAll', ...IN_WORKERS], {env: NO_CODE_CACHE});
  const results = () => seen.output.match(/(?<=Result: )\w+/g) ?? [];
  await waitUntil(() => results().length === 1);
  project.write({'alias.js': '/bad.js'});
  await waitUntil(() => results().length >= 2);
  child.kill('SIGINT');
  await done;
  expect(results().slice(0, 2)).toEqual(['PASSED', 'FAILED']);
});

describe('a run that fails outside any test fails again', () => {
  async function expectToFailTwice(project, args) {
    for (let i = 0; i < 2; i++) {
      await project.run(args);
      expect(project.last.status).toBe(1);
    }
  }

  longTest("under --bail, for a log after a file's end", () =>
    expectToFailTwice(
      projectOf(
        // Nothing shows that this callback is still to come.
        {
          a: "require('events').once(os.emitter, 'later').then(() => console.log('late'));",
          b: "os.emitter.emit('later');",
        },
        {
          files: {
            ...BY_NAME.files,
            'global.js': "module.exports = () => { require('os').emitter = new (require('events'))(); };",
          },
          config: {...BY_NAME.config, globalSetup: './global.js', bail: 1},
        },
      ),
    ),
  );

  longTest("for another reporter's objection to a test", () =>
    expectToFailTwice(
      projectOf(
        {a: ''},
        {
          files: {
            'strict.js':
              "module.exports = class { onTestCaseResult() { this.error = new Error('no'); } getLastError() { return this.error; } };",
          },
          config: {reporters: [['jest-debrief', {jsonFile: 'out.json'}], './strict.js']},
        },
      ),
    ),
  );

  longTest('for two files that listen on one port', async () => {
    const server = createServer();
    await new Promise(resolve => server.listen(0, '127.0.0.1', resolve));
    const {port} = server.address();
    await new Promise(resolve => server.close(resolve));
    const listens = `const server = net.createServer();
      await new Promise((done, fail) => server.on('error', fail).listen(${port}, '127.0.0.1', done));
      await new Promise(done => setTimeout(done, 4000));
      await new Promise(done => server.close(done));`;
    const project = projectOf({a: listens, b: listens}, {mode: IN_WORKERS, config: {testTimeout: 60_000}});
    await expectToFailTwice(project);
  });
});
