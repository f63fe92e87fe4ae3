import {fileWithHits} from '../../../support/builders';
import {debriefIn} from '../../../support/commandLine';
import {matrix} from '../../../support/longTests';
import {shardBytes} from '../../../support/shardFiles';

const HUNK = '@@ -1,2 +1,3 @@\n-old();\n+one();\n+two();\n three();\n';
const gitDiff = (from, to) =>
  `diff --git ${from} ${to}\nindex 1111111..2222222 100644\n--- ${from}\n+++ ${to}\n${HUNK}`;
const DIFF = gitDiff('a/src/a.js', 'b/src/a.js');

const check = (diff, coverage = {'src/a.js': fileWithHits([1, 0, 0])}) =>
  debriefIn({'c.json': coverage, 'pr.diff': diff}, 'check c.json --diff-file pr.diff');

matrix([
  ["git's", DIFF],
  ['no prefixes', gitDiff('src/a.js', 'src/a.js')],
  ['mnemonic prefixes', gitDiff('c/src/a.js', 'w/src/a.js')],
  [
    'times, from diff -u',
    `--- src/a.js.orig\t2024-01-01 10:00:00\n+++ src/a.js\t2024-01-02 10:00:00\n${HUNK}`,
  ],
  [
    "git show's text before it, and a blank line after",
    `commit 1111111\nAuthor: A\n\n    - one\n    + two\n\n${DIFF}\n`,
  ],
  ["git format-patch's text around it", `Subject: x\n\n---\n src/a.js | 3 ++-\n\n${DIFF}-- \n2.39.5\n\n`],
  ['lone carriage returns', DIFF.replaceAll('\n', '\r')],
  ['colour', DIFF.replace(/^[+-].*/gm, '\x1b[32m$&\x1b[m')],
  [
    "PowerShell's encoding and line endings",
    Buffer.from(`\ufeff${DIFF.replaceAll('\n', '\r\n')}`, 'utf16le'),
  ],
])('reads a diff with %s', async (_, diff) => {
  const {status, stdout} = await check(diff);
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /50% \(1\/2\) of the lines changed in the diff, required 80%.*\n.*Not covered: src\/a.js:2\n/,
  );
});

test('an empty diff passes with a warning', async () => {
  expect(await check('')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('pr.diff is empty. The command that made it may have failed'),
  });
});

test.each([
  ['text that is no diff', 'fatal: bad revision\n', 'it is not a unified diff'],
  ['a name in a code page', Buffer.from(DIFF.replaceAll('a.js', 'é.js'), 'latin1'), 'is not UTF-8'],
  ['a series of patches', DIFF + DIFF, 'it changes b/src/a.js twice'],
  ['a diff that ends with its names', DIFF.slice(0, -HUNK.length), 'it is truncated'],
  ['a truncated diff', DIFF.slice(0, -19), 'did not match'],
])('%s is exit 2', async (_, diff, cause) => {
  expect(await check(diff)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(new RegExp(`Cannot read pr.diff: .*${cause}`)),
  });
});

test('a diff that cannot be matched to the coverage fails, and does not pass as "nothing changed"', async () => {
  const fromAbove = await check(gitDiff('a/packages/app/src/a.js', 'b/packages/app/src/a.js'));
  expect(fromAbove).toMatchObject({status: 1, stdout: expect.stringContaining('git diff --relative')});
  expect((await check(DIFF, {'api/src/a.js': fileWithHits([0])})).status).toBe(1);
  const elsewhere = await check(DIFF, {'/builds/app/src/a.js': fileWithHits([0])});
  expect(elsewhere).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('no covered file is in the project'),
  });
});

test.each(['packages/app/src/a.js', 'app/src/a.js', 'src/a.js'])(
  'shards know their folder in the repository, and match %s',
  async name => {
    const shard = shardBytes(1, 1, {run: {origin: {commit: 'aaaa', folder: 'packages/app/'}}});
    const {stdout} = await debriefIn(
      {'1.debrief': shard, 'pr.diff': gitDiff(`a/${name}`, `b/${name}`)},
      'merge 1.debrief --diff-file pr.diff',
    );
    expect(stdout).toContain('50% (1/2) of the lines changed');
  },
);

test.each([
  ['--changed-lines-threshold 50', 'needs --changed-lines-base or --diff-file'],
  ['--changed-lines-base=--output=x', 'must be a git ref'],
  ['--changed-lines-base main --changed-lines-threshold 101', 'must be a number from 0 to 100'],
])('%s is bad usage', async (flags, message) => {
  expect(await debriefIn({'c.json': {}}, `check c.json ${flags}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
