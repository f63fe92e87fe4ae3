import {parsePatch} from 'diff/lib/patch/parse.js';
import {stripColours} from '../../wording/plainText';
import type {DiffFiles, FileChanges} from './changes';

const WITHOUT_LINES =
  /^(?:Binary files .* and (.+) differ|Submodule (.+?) (?:[\da-f]+\.{2,3}[\da-f]+|contains modified).*)$/gm;

const HUNK_HEADER = /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/;

/** Only file names and hunks: `git show` and `git format-patch` put text around them. */
function withoutProse(text: string): string {
  let [oldLeft, newLeft] = [0, 0];
  let followsHunk = false;
  const isKept = (line: string, i: number, lines: string[]): boolean => {
    if (oldLeft > 0 || newLeft > 0) {
      if (!/^[+\\]/.test(line)) oldLeft--;
      if (!/^[-\\]/.test(line)) newLeft--;
      return (followsHunk = true);
    }
    // A change beyond the hunk's count is damage, which the parser reports.
    const isSurplus = followsHunk && /^[-+]/.test(line) && !/^-- ?$/.test(line);
    followsHunk = false;
    const header = HUNK_HEADER.exec(line);
    if (header) [oldLeft, newLeft] = [Number(header[1] ?? 1), Number(header[2] ?? 1)];
    const namesFile = (at: number): boolean =>
      /^--- /.test(lines[at] ?? '') && /^\+\+\+ /.test(lines[at + 1] ?? '');
    return isSurplus || line.startsWith('@@ ') || namesFile(i) || namesFile(i - 1);
  };
  return text.split('\n').filter(isKept).join('\n');
}

/** The added and changed lines of each file of a unified diff, by its new name as the diff gives it. */
export function parseDiff(diff: string): DiffFiles {
  const text = stripColours(diff).replaceAll('\r\n', '\n');
  if (text.trim() !== '' && !/^(diff --git |\+\+\+ )/m.test(text)) {
    throw new Error('it is not a unified diff');
  }
  if (/^diff --(cc|combined) /m.test(text)) {
    throw new Error("it is a merge's combined diff, which leaves changes out. Compare with one parent");
  }

  const files = new Map<string, FileChanges | null>();
  for (const [, binary, submodule] of text.matchAll(WITHOUT_LINES)) {
    files.set(binary ?? submodule ?? '', null);
  }
  for (const {newFileName, hunks} of parsePatch(withoutProse(text))) {
    if (!newFileName || newFileName === '/dev/null') continue;
    if (hunks.length === 0) {
      throw new Error(`it is truncated: it names ${newFileName}, and has no change for it`);
    }
    // Later patches of a series number their lines differently.
    if (files.get(newFileName)) {
      throw new Error(`it changes ${newFileName} twice. Give one diff, not a series of patches`);
    }
    const changes = new Map<number, string>();
    for (const {newStart, lines} of hunks) {
      let line = newStart;
      for (const content of lines) {
        if (content.startsWith('+')) changes.set(line, content.slice(1));
        if (!content.startsWith('-') && !content.startsWith('\\')) line++;
      }
    }
    files.set(newFileName, changes.get(1)?.startsWith('Subproject commit ') ? null : changes);
  }
  return files;
}
