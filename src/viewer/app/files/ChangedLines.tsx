import {plural} from '../../../base/text';
import {formatRange} from '../../../model/lineRanges';
import {printableLine} from '../../../wording/plainText';
import {asString} from '../../../wording/text';
import {GateIcon} from '../../components/StatusIcon';
import type {CoverageIndex} from '../../pageData';
import {href} from '../route';
import type {CoveredFile} from './coveredFiles';

const MAX_LINKS = 30;

export function ChangedLines({
  gate,
  files,
}: {
  gate: NonNullable<CoverageIndex['changedLines']>;
  files: CoveredFile[];
}) {
  const ranges = files.flatMap(({path, uncoveredChanges = []}) =>
    uncoveredChanges.map(range => ({path, range})),
  );
  return (
    <section class="card">
      <h2>Changed lines</h2>
      <div class="group">
        <h3>
          <GateIcon status={gate.status} /> {printableLine(asString(gate.text))}
        </h3>
        {ranges.slice(0, MAX_LINKS).map(({path, range}) => (
          <p class="path">
            <a
              href={href({view: 'coverage', changed: '1', file: path, line: String(range[0])})}
            >{`${printableLine(path)}:${formatRange(range)}`}</a>
          </p>
        ))}
        {ranges.length > MAX_LINKS && (
          <p class="muted">… and {plural(ranges.length - MAX_LINKS, 'more uncovered range')}</p>
        )}
      </div>
    </section>
  );
}
