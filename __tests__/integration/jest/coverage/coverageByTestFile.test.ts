import {testFilesOf, hasLines, nearestTestFiles} from '../../../../src/model/coverageByTestFile';
import {answerFor} from '../../../../src/viewer/app/files/whoCovers';
import {matrix} from '../../../support/longTests';
import {recordedSourcesOn} from '../../../support/whoCovers';
import {createProject, TRANSFORMS} from '../../../support/project';

const FILES = {
  'src/shapes.ts': `interface Size { long: boolean }
export enum Kind { Round, Square }

export async function name(kind: Kind, size?: Size) {
  if (kind === Kind.Round) {
    return 'round';
  }
  return size?.long
    ? 'long'
    : 'square';
}
export const twice = (n: number) => {
  return 2 * n;
};
export const settings = {
  retry: {count: 3, onFail: () => 0},
};
`,
  'round.test.ts': "import {name} from './src/shapes'; test('t', async () => void (await name(0)));",
  'square.test.ts': "import {name} from './src/shapes'; test('t', async () => void (await name(1)));",
  'loads.test.ts': "import './src/shapes'; test('t', () => {});",
};

const namesOf = traces =>
  testFilesOf(traces)
    .map(file => file.path)
    .sort();

matrix(['ts-jest', '@swc/jest'])(
  'with %s and across shards, a line lists the test files that ran it',
  async transform => {
    const project = createProject(FILES, {config: TRANSFORMS[transform]});
    for (const shard of ['1/2', '2/2']) await project.jest(['--coverage', '--runInBand', `--shard=${shard}`]);
    await project.debrief(['merge', 'debrief-shards']);
    const source = recordedSourcesOn(project).get('src/shapes.ts');
    const traces = source.records;
    const namesAt = line => namesOf(answerFor(source, line).ran);
    const names = ['loads', 'round', 'square'].map(name => `${name}.test.ts`);

    // A blank line in no function, a statement, and a branch that was not taken and one that was.
    expect([3, 6, 9, 10].map(namesAt)).toEqual([names, ['round.test.ts'], [], ['square.test.ts']]);
    // An exported function's first line, and a line with a callback that is never called.
    expect([4, 16].map(namesAt)).toEqual([names.slice(1), []]);
    expect(namesAt(99)).toEqual([]);
    expect(namesOf(traces.filter(trace => !trace.called))).toEqual(['loads.test.ts']);
    expect([
      nearestTestFiles(traces, 'src/shapes.ts', 9),
      nearestTestFiles(traces, 'src/shapes.ts', 13),
    ]).toMatchObject([{ran: 'function', files: {length: 2}}, {ran: 'file'}]);
  },
);

test('with V8, whole files are known', async () => {
  // An enum compiles to a function that is invoked at once, which V8 does not tell from a call.
  const shapes = FILES['src/shapes.ts'].replace(/export enum.*/, 'const Kind = {Round: 0};');
  const project = createProject(
    {...FILES, 'src/shapes.ts': shapes},
    {config: {...TRANSFORMS['@swc/jest'], coverageProvider: 'v8'}},
  );
  await project.jest(['--coverage', '--runInBand']);
  const traces = recordedSourcesOn(project).get('src/shapes.ts').records;
  expect([hasLines(traces), namesOf(traces).length, namesOf(traces.filter(trace => !trace.called))]).toEqual([
    false,
    3,
    ['loads.test.ts'],
  ]);
});
