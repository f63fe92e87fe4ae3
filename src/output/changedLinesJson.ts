import type {ChangedFile} from '../gates/Gate';
import type {FileCoverage} from '../model/coverage';
import {nearestTestFiles} from '../model/coverageByTestFile';
import {armNumber} from '../model/outline';
import type {Run} from '../model/run';
import type {Report} from '../report/Report';

/** The arms that no test took, of the branches that start on a changed line, or have that arm on one. */
function untakenArms(changed: ReadonlySet<unknown>, {branchMap = {}, b}: FileCoverage) {
  return Object.entries(branchMap).flatMap(([id, branch]) =>
    branch.locations.flatMap(({start, skip}, position) => {
      const {type = null, loc} = branch;
      // A missing `else` has no place of its own.
      const {line, column = null} = start.line ? start : (loc?.start ?? {});
      const isChanged = changed.has(line) || changed.has(loc?.start.line);
      return line && isChanged && !skip && !b[id]?.[position]
        ? {line, column, type, arm: armNumber(branch, position)}
        : [];
    }),
  );
}

function fileJson({path, total, covered, uncovered, notChecked, changed}: ChangedFile, run: Run): object {
  const records = run.coverageByTestFile?.recordsBySource.get(path) ?? [];
  const nearestTo = (line: number): string | null =>
    nearestTestFiles(records, path, line)?.files[0]?.path ?? null;
  const coverage = run.coverage?.files.get(path);
  const arms = coverage ? untakenArms(new Set(changed), coverage) : [];
  return {
    total,
    covered,
    uncovered,
    ...(notChecked.length > 0 && {notChecked}),
    uncoveredLines: uncovered.map(lines => ({lines, nearestTestFile: nearestTo(lines[0])})),
    uncoveredBranches: arms.map(arm => ({...arm, nearestTestFile: nearestTo(arm.line)})),
  };
}

export function changedLinesJson({gates, run}: Report): object | null {
  const gate = gates.find(gate => gate.kind === 'changedLines');
  if (!gate) return null;
  const {total, covered, pct, threshold} = gate;
  const files = Object.fromEntries(gate.files.map(file => [file.path, fileJson(file, run)]));
  return {total, covered, pct, threshold, pass: gate.status === 'passed', files};
}
