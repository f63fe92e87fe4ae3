import fs, {lstatSync, readdirSync, readFileSync, symlinkSync} from 'node:fs';
import path from 'node:path';
import {writeAtomically} from '../../../src/io/writeAtomically';
import {temporaryFolder} from '../../support/files';
import {COMMAND, run} from '../../support/processes';
import {shardBytes} from '../../support/shardFiles';

test('a failure half-way keeps the earlier file whole and leaves nothing behind', async () => {
  const folder = temporaryFolder({'report.html': 'earlier'});
  function* broken() {
    yield 'half';
    throw new Error('broke');
  }
  await expect(writeAtomically(path.join(folder, 'report.html'), broken())).rejects.toThrow('broke');
  expect(readdirSync(folder)).toEqual(['report.html']);
  expect(readFileSync(path.join(folder, 'report.html'), 'utf8')).toBe('earlier');
});

test('content without pieces makes an empty file', async () => {
  const file = path.join(temporaryFolder({'report.md': 'earlier'}), 'report.md');
  await writeAtomically(file, []);
  expect(readFileSync(file, 'utf8')).toBe('');
});

test('a link stays a link', async () => {
  const folder = temporaryFolder({'real/report.html': 'earlier'});
  const link = path.join(folder, 'link.html');
  symlinkSync('real/report.html', link);
  await writeAtomically(link, 'later');
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readFileSync(path.join(folder, 'real/report.html'), 'utf8')).toBe('later');
});

test('an output to /dev/stdout is added to the log that the shell has opened', async () => {
  const cwd = temporaryFolder({'log.txt': 'earlier\n', '1.debrief': shardBytes(1, 1)});
  await run(
    'sh',
    [
      '-c',
      '"$@" >> log.txt',
      'sh',
      process.execPath,
      COMMAND,
      'merge',
      '1.debrief',
      '--markdown-file=/dev/stdout',
    ],
    {cwd},
  );
  expect(readFileSync(path.join(cwd, 'log.txt'), 'utf8')).toMatch(/^earlier\n## .*passed.*Result: PASSED/s);
});

test.each([
  ['EBUSY', 'later'],
  ['EXDEV', 'earlier'],
])('a rename that fails twice with %s leaves the %s file', async (code, content) => {
  const file = path.join(temporaryFolder({'report.html': 'earlier'}), 'report.html');
  const fail = () => {
    throw Object.assign(new Error(code), {code});
  };
  const rename = jest.spyOn(fs, 'renameSync').mockImplementationOnce(fail).mockImplementationOnce(fail);
  await writeAtomically(file, 'later').catch(() => undefined);
  rename.mockRestore();
  expect(readFileSync(file, 'utf8')).toBe(content);
});
