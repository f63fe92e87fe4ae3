import {lineHits} from '../../coverage/summarize';
import {isFromV8} from '../../coverage/merge/uniteEntries';
import type {FileCoverage} from '../../model/coverage';
import {continuedStatements, outlineOf, type CodePart} from '../../model/outline';
import {isFiller} from '../../project/changes/changedCode';
import type {FileChanges} from '../../project/changes/changes';

/**
 * Picks the executable lines from changes whose comments were removed, and gives each a count, which is 0 if it never ran. As in
 * Istanbul, a line counts if a statement starts on it. A statement that changed only below its first line
 * counts once, at its first changed line.
 */
export function executableChanges(file: FileCoverage, changes: FileChanges): [line: number, hits: number][] {
  const hitsByLine = lineHits(file);
  // Jest's V8 coverage provider reports a statement for every line, even for a line with nothing to run.
  const isV8Coverage = isFromV8(file);
  const statementByLine = continuedStatements(outlineOf(file), [...changes.keys()]);

  const counted = new Set<CodePart>();
  const lines: [number, number][] = [];
  for (const [line, text] of [...changes].sort(([a], [b]) => a - b)) {
    const hits = hitsByLine.get(line);
    if (hits !== undefined) {
      if (!(isV8Coverage && isFiller(text))) lines.push([line, hits]);
      continue;
    }
    if (isFiller(text)) continue;
    const statement = statementByLine.get(line);
    // A statement must count only once: at its first line if that changed, or else at its first changed line.
    if (!statement || changes.has(statement.lines[0]) || counted.has(statement)) continue;
    counted.add(statement);
    lines.push([line, Number(statement.ran)]);
  }
  return lines;
}
