import {optionsFromEnvironment} from '../../../src/options/environment';
import {createPlainProject} from '../../support/project';

test('each kind of value is read', () => {
  expect(
    optionsFromEnvironment({
      JEST_DEBRIEF_SLOW_THRESHOLD: '20',
      JEST_DEBRIEF_SUMMARY: '0',
      JEST_DEBRIEF_HTML_FILE: 'false',
      JEST_DEBRIEF_TITLE: '2024',
      JEST_DEBRIEF_THRESHOLDS: '{"global": {"lines": 80}}',
      JEST_DEBRIEF_JSON_FILE: '',
      JEST_DEBRIEF_JUNIT: 'x',
    }),
  ).toEqual({
    options: {
      slowThreshold: 20,
      summary: false,
      htmlFile: false,
      title: '2024',
      thresholds: {global: {lines: 80}},
    },
    warnings: [expect.stringContaining('Unknown variable JEST_DEBRIEF_JUNIT.')],
  });
});

test('a wrong value gets the error of the option, under the name of the variable', () => {
  expect(() => optionsFromEnvironment({JEST_DEBRIEF_SLOW_COUNT: 'many'})).toThrow(
    'JEST_DEBRIEF_SLOW_COUNT must be a whole number, 0 or more, but is "many".',
  );
});

test('the environment wins over the configuration, and a flag over the environment', async () => {
  const project = createPlainProject(
    {'a.test.js': "test('a', () => {});"},
    {options: {title: 'configured', shardDir: 'shards'}},
  );
  const env = {JEST_DEBRIEF_TITLE: 'from env', JEST_DEBRIEF_JSON_FILE: 'out.json'};
  const {stderr} = await project.jest(['--reporter-junit-file=x'], {env});
  expect(project.json('out.json').title).toBe('from env');
  expect(stderr).toContain('--reporter-junit-file is ignored. Set JEST_DEBRIEF_JUNIT_FILE');
  await project.debrief(['merge', 'shards', '--title=from flag'], {env});
  expect(project.json('out.json').title).toBe('from flag');
});
