import {formatCount} from '../../../base/text';
import {Ranking} from '../Ranking';
import {href} from '../route';
import type {CoveredFile} from './coveredFiles';

const uncoveredStatements = ({summary: {statements}}: CoveredFile): number =>
  statements.total - statements.covered;

export function MostUncovered({files, limit}: {files: CoveredFile[]; limit: number}) {
  const worst = files
    .filter(file => uncoveredStatements(file) > 0)
    .sort((a, b) => uncoveredStatements(b) - uncoveredStatements(a));
  return (
    <Ranking
      title="Most uncovered statements"
      entries={worst}
      inView={limit}
      itemOf={file => ({
        label: file.path,
        isPath: true,
        amount: uncoveredStatements(file),
        amountText: formatCount(uncoveredStatements(file)),
        href: href({view: 'coverage', file: file.path}),
      })}
    />
  );
}
