import {formatCount} from '../../../base/text';
import {fileMs} from '../../../model/time';
import {formatDuration} from '../../../wording/format';
import {printableLine} from '../../../wording/plainText';
import {PathLabel} from '../../components/PathLabel';
import {StatusIcon} from '../../components/StatusIcon';
import type {PageRun} from '../data/loadRun';
import {idOf} from '../data/subjectIds';
import {Fold} from '../Fold';
import {href, type Route} from '../route';
import {subjectLabel} from './subject';
import {TestBadges} from './TestBadges';
import type {FoldRow, SubjectRow} from './testRows';

export function FoldRowView({
  row,
  tabIndex,
  setOpen,
}: {
  row: FoldRow;
  tabIndex: number;
  setOpen: (open: boolean) => void;
}) {
  const {kind, file, label, open, depth, size, failed} = row;
  const isFile = kind === 'file';
  return (
    <Fold class={kind} open={open} setOpen={setOpen} depth={depth} tabIndex={tabIndex}>
      {isFile && file.project && <span class="badge">{printableLine(file.project)}</span>}
      <span class="label" title={printableLine(label)}>
        {isFile ? <PathLabel path={label} /> : printableLine(label) || '(no name)'}
      </span>
      {isFile && file.broken && <span class="badge failed">failed to run</span>}
      {isFile && file.obsoleteCount && <span class="badge flaky">obsolete snapshots</span>}
      {failed > 0 && (isFile || !open) && <span class="badge failed">{formatCount(failed)} failed</span>}
      {!open && <span class="muted size">{formatCount(size)}</span>}
      {isFile &&
        (file.reused ? (
          <span class="badge skipped">reused</span>
        ) : (
          <span class="time">{formatDuration(fileMs(file))}</span>
        ))}
    </Fold>
  );
}

interface SubjectRowProps {
  run: PageRun;
  route: Route;
  row: SubjectRow;
  tabIndex: number;
  selected: boolean;
}

export function SubjectRowView({run, route, row, tabIndex, selected}: SubjectRowProps) {
  const {test, file, depth} = row;
  const label = test ? printableLine(test.title) || '(no name)' : subjectLabel(row);
  return (
    <a
      class="row"
      style={{'--depth': depth}}
      tabIndex={tabIndex}
      href={href({...route, test: idOf(row)})}
      aria-current={selected}
    >
      {(test ?? file.broken) ? (
        <StatusIcon status={test?.outcome ?? 'failed'} />
      ) : (
        <span class="mark skipped" aria-hidden="true">
          ≡
        </span>
      )}
      <span class="label" title={label}>
        {label}
      </span>
      {test && <TestBadges run={run} test={test} />}
    </a>
  );
}
