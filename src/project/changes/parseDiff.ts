import {parsePatch} from 'diff/lib/patch/parse.js';
import {stripColours} from '../../wording/plainText';
import type {DiffFiles, FileDiff, Removal} from './changes';

// For a changed binary file or submodule, git prints no hunks. It prints a line such as "Binary files a/x and b/x
// differ" or "Submodule lib 1a2b..3c4d:".
const BINARY_OR_SUBMODULE =
  /^(?:Binary files .* and (.+) differ|Submodule (.+?) (?:[\da-f]+\.{2,3}[\da-f]+|contains modified).*)$/gm;

// This matches the old name of a file that was renamed or deleted.
const GONE_FILE = /^(?:rename from (.+)|--- a\/(.+?)\t?\n\+\+\+ \/dev\/null)$/gm;

// This matches "@@ -1,2 +3,4 @@", and captures the old and the new number of lines. A missing number means 1.
const HUNK_HEADER = /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/;

// `git format-patch` ends a patch with this line, which looks like a removed line.
const MAIL_SIGNATURE = /^-- ?$/;

const isFileHeader = (line = '', nextLine = ''): boolean =>
  line.startsWith('--- ') && nextLine.startsWith('+++ ');

/**
 * Keeps only the file headers and the hunks, because `git show` and `git format-patch` put other text around
 * them.
 */
function withoutProse(text: string): string {
  const lines = text.split('\n');
  const keptLines: string[] = [];
  let oldLinesLeft = 0;
  let newLinesLeft = 0;
  let followsHunk = false;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    const isInHunk = oldLinesLeft > 0 || newLinesLeft > 0;
    if (isInHunk) {
      // A line that starts with a backslash ("\ No newline at end of file") belongs to neither side.
      if (!/^[+\\]/.test(line)) oldLinesLeft--;
      if (!/^[-\\]/.test(line)) newLinesLeft--;
      keptLines.push(line);
      followsHunk = true;
      continue;
    }
    // A change beyond the hunk's line count means that the diff is damaged. It is kept so that the parser
    // reports it.
    const isSurplusChange = followsHunk && /^[-+]/.test(line) && !MAIL_SIGNATURE.test(line);
    followsHunk = false;
    const hunkHeader = HUNK_HEADER.exec(line);
    if (hunkHeader) {
      oldLinesLeft = Number(hunkHeader[1] ?? 1);
      newLinesLeft = Number(hunkHeader[2] ?? 1);
    }
    const namesFile = isFileHeader(line, lines[index + 1]) || isFileHeader(lines[index - 1], line);
    if (isSurplusChange || line.startsWith('@@ ') || namesFile) keptLines.push(line);
  }
  return keptLines.join('\n');
}

function readHunks(hunks: readonly {newStart: number; lines: string[]}[]): FileDiff {
  const added = new Map<number, string>();
  const removals: Removal[] = [];
  for (const {newStart, lines} of hunks) {
    let line = newStart;
    // This is the removal that the next added line replaces. An unchanged line ends it.
    let openRemoval: Removal | undefined;
    for (const content of lines) {
      const [sign, text] = [content.charAt(0), content.slice(1)];
      if (sign === '-') {
        if (!openRemoval) {
          openRemoval = {texts: [], line, addedCount: 0};
          removals.push(openRemoval);
        }
        openRemoval.texts.push(text);
      } else if (sign === '+') {
        added.set(line, text);
        if (openRemoval) openRemoval.addedCount++;
        line++;
      } else if (sign !== '\\') {
        openRemoval = undefined;
        line++;
      }
    }
  }
  return {added, removals};
}

/** The changes to each file of a unified diff, by its new name as the diff gives it. */
export function parseDiff(diff: string): DiffFiles {
  const text = stripColours(diff).replaceAll('\r\n', '\n');
  if (text.trim() !== '' && !/^(diff --git |\+\+\+ )/m.test(text)) {
    throw new Error('it is not a unified diff');
  }
  if (/^diff --(cc|combined) /m.test(text)) {
    throw new Error("it is a merge's combined diff, which leaves changes out. Compare with one parent");
  }

  const files = new Map<string, FileDiff | null>();
  for (const [, binary, submodule] of text.matchAll(BINARY_OR_SUBMODULE)) {
    files.set(binary ?? submodule ?? '', null);
  }
  for (const [, renamed, deleted] of text.matchAll(GONE_FILE)) files.set(`b/${renamed ?? deleted}`, null);
  for (const {newFileName, hunks} of parsePatch(withoutProse(text))) {
    if (!newFileName || newFileName === '/dev/null') continue;
    if (hunks.length === 0) {
      throw new Error(`it is truncated: it names ${newFileName}, and has no change for it`);
    }
    // In a series of patches, a later patch shifts the line numbers of an earlier one.
    if (files.get(newFileName)) {
      throw new Error(`it changes ${newFileName} twice. Give one diff, not a series of patches`);
    }
    const changes = readHunks(hunks);
    // By default, git shows a changed submodule as a file whose only line names its commit.
    const isSubmodule = changes.added.get(1)?.startsWith('Subproject commit ');
    files.set(newFileName, isSubmodule ? null : changes);
  }
  return files;
}
