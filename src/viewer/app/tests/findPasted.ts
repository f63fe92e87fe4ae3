// Text that finds nothing as a query may have been pasted from an output.
import {groupBy} from '../../../base/records';
import {testLabel} from '../../../wording/format';
import type {PageFile, PageRun, PageTest} from '../data/loadRun';
import {parseWords} from './query';
import {matchFiles, type MatchedFile} from './testRows';

/** The tests of a file that a line names among other words. A title that is only part of a longer one does not count. */
function testsNamedIn(line: string, file: PageFile): PageTest[] {
  const rest = line.replaceAll(file.path, ' ');
  const named = file.tests.filter(test =>
    [...test.ancestors, test.title].every(title => rest.includes(title)),
  );
  const byLength = groupBy(named, test => testLabel(test).length);
  return byLength.get(Math.max(...byLength.keys())) ?? [];
}

/** Tries the text as plain words, and then as a whole line of an output. */
export function findPasted(run: PageRun, files: PageFile[], text: string, hasFields: boolean): MatchedFile[] {
  const withoutTime = text.replace(/ \([\d.]+ m?s\)\s*$/, '');
  const byWords = hasFields || withoutTime !== text ? matchFiles(run, files, parseWords(withoutTime)) : [];
  if (byWords.length > 0) return byWords;
  // A query such as `file:a.test.js status:failed` names a file too, but does not start as a failure's line does.
  if (/^\s*-?\w+:/.test(text)) return [];
  const named = files.filter(file => text.includes(file.path));
  const longestPath = Math.max(...named.map(({path}) => path.length));
  return named
    .filter(({path}) => path.length === longestPath)
    .flatMap(file => {
      const tests = testsNamedIn(text, file);
      if (tests.length > 0) return {file, tests, fileMatches: false};
      // One who types a path and a word is asking for a test with that word.
      return text.startsWith(file.path) ? [] : {file, tests: file.tests, fileMatches: true};
    });
}
