import {createPlainProject} from '../../../support/project';

const PASSES = "test('t', () => {});";

test("with rootDir 'src', the merge finds the shard files, and warns of a second history file", async () => {
  const project = createPlainProject(
    {'src/a.test.js': PASSES},
    {config: {rootDir: 'src'}, options: {historyFile: 'h.json'}},
  );
  await project.jest(['--shard=1/1']);
  expect((await project.debrief(['merge', 'debrief-shards'])).stderr).toContain(
    'add --history-file src/h.json',
  );
  expect(await project.debrief(['merge', 'debrief-shards', '--history-file=h.json'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('There is no debrief-shards here, so src/debrief-shards is read.'),
    stdout: expect.stringContaining('The shards read the history src/h.json, but this merge writes h.json'),
  });
  expect(
    (await project.debrief(['merge', 'src/debrief-shards', '--history-file=src/h.json'])).output,
  ).not.toMatch(/Warning|There is no/);
});

test('the setup file at the top of a configuration with projects gets a warning', async () => {
  const project = createPlainProject({'a.test.js': PASSES});
  const SETUP = {setupFilesAfterEnv: ['jest-debrief/setup']};
  const outputWith = async config => {
    project.configure({}, config);
    return (await project.jest()).stdout;
  };
  const [one, two] = ['one', 'two'].map(displayName => ({displayName, transform: {}}));
  expect(await outputWith({...SETUP, projects: [one, two]})).toContain(
    "In one, two, add setupFilesAfterEnv: ['jest-debrief/setup'].",
  );
  expect(await outputWith({projects: [{...one, ...SETUP}, two]})).not.toContain('Warning');
});
