// Runs test files in the order of the command line, or of the experiment. Jest's own sequencer would also record each
// experiment, and `--onlyFailures` would then miss the user's last failures.
import {existsSync, readFileSync, realpathSync} from 'node:fs';
import path from 'node:path';
import {groupBy} from '../../base/records';
import {FOLDER_VARIABLE, ROUNDS_FILE, type Round} from './protocol';

type Test = {path: string; round?: Round};

function inOrderOfArguments(tests: Test[]): Test[] {
  const paths = process.argv.map(arg => (existsSync(arg) ? realpathSync.native(arg) : ''));
  return tests.toSorted((a, b) => paths.indexOf(a.path) - paths.indexOf(b.path));
}

/**
 * A file may be in many rounds. One that several projects have gets a round for each, if its partner has as many:
 * a partner that ran twice could meet its own data.
 */
function inRounds(tests: Test[], rounds: string[][]): Test[] {
  const testsByPath = groupBy(tests, test => test.path);
  return rounds.flatMap((paths, position) => {
    const members = paths.map(each => testsByPath.get(each) ?? []);
    const counts = members.map(copies => copies.length);
    return Array.from({length: Math.min(...counts)}, (_, i) => {
      const round = {position, size: paths.length};
      return members.map(copies => ({...(copies[i] as Test), round}));
    }).flat();
  });
}

class DiagnoseSequencer {
  sort(tests: Test[]): Test[] {
    const folder = process.env[FOLDER_VARIABLE];
    const file = folder && path.join(folder, ROUNDS_FILE);
    if (!file || !existsSync(file)) return inOrderOfArguments(tests);
    return inRounds(tests, JSON.parse(readFileSync(file, 'utf8')) as string[][]);
  }

  cacheResults(): void {}
}

export = DiagnoseSequencer;
