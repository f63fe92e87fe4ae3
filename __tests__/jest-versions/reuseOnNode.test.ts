// The runner watches Node's own bindings, which differ between its versions. The other tests run on the Node of the suite.
import {expectNoFalsePass, samplesFor} from '../support/falsePasses';
import {installedIn} from '../support/installedIn';
import {runOrThrow} from '../support/processes';
import {TRANSFORMS} from '../support/project';
import {checkReuse} from '../support/reuseOracle';

// The package that `node` in the registry would install with a script.
const BINARIES = `node-${process.platform}-${process.arch}`.replace('darwin-arm64', 'bin-$&');

describe.each([
  ['20', 20],
  ['22', 22],
  ['24', 24],
  ['latest', 26],
])('Node %s', (version, leastMajor) => {
  const node = installedIn(`node-${version}`, {[BINARIES]: version})(BINARIES, 'bin/node');

  test('is the one that runs', async () => {
    const {stdout} = await runOrThrow(node, ['--print', 'parseInt(process.versions.node)']);
    expect(Number(stdout)).toBeGreaterThanOrEqual(leastMajor);
  });

  test('gives the results of plain Jest through a seeded series of changes', () =>
    checkReuse({
      node,
      config: {transform: {'\\.ts$': TRANSFORMS['@swc/jest'].transform['\\.[jt]s$']}},
      files: {'dom.test.ts': "test('t', () => {});"},
      args: ['--runInBand'],
      hasEsModules: true,
      snapshotLink: 'https://jestjs.io/docs/snapshot-testing',
      seed: leastMajor,
    }));

  test.each(samplesFor(leastMajor).filter(([, sample]) => sample.dependsOnNode))(
    'fails as plain Jest does after a change of %s',
    (_, sample) => expectNoFalsePass(sample, {node}),
  );
});
