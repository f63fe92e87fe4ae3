import {useMemo} from 'preact/hooks';
import {capitalize} from '../../../base/text';
import {METRICS} from '../../../model/coverage';
import {formatTotals} from '../../../wording/format';
import {printableLine} from '../../../wording/plainText';
import {Meter} from '../../components/Meter';
import {PathLabel} from '../../components/PathLabel';
import {Fold} from '../Fold';
import {go, href} from '../route';
import type {Route} from '../route';
import {parsePlace} from '../tests/query';
import {useFolds} from '../useFolds';
import {WindowedList} from '../WindowedList';
import type {CoveredFile} from './coveredFiles';
import {buildTree, folderRows, parseSort} from './folderRows';
import type {TreeNode} from './folderRows';

const ROW_HEIGHT_PX = 30;
const OPEN_ALL_UP_TO_FILES = 200;

function SortButtons({route, approximateBranches}: {route: Route; approximateBranches: boolean}) {
  const sort = parseSort(route.sort);
  return (
    <div class="row sorting">
      {(['name', ...METRICS] as const).map(by => (
        <button
          type="button"
          class={by === 'name' ? 'label' : 'metric'}
          aria-pressed={by === sort.by}
          onClick={() =>
            go({...route, sort: by === sort.by && !sort.descending ? `-${by}` : by}, {replace: true})
          }
        >
          {by === 'branches' && approximateBranches && <span title="Approximate">≈ </span>}
          {capitalize(by)}
          {by === sort.by && (sort.descending ? ' ↓' : ' ↑')}
        </button>
      ))}
    </div>
  );
}

function Cells({node: {name, summary}}: {node: TreeNode}) {
  return (
    <>
      <span class="label" title={printableLine(name)}>
        <PathLabel path={name} />
      </span>
      {METRICS.map(metric => (
        <span class="metric" title={`${capitalize(metric)}: ${formatTotals(summary[metric])}`}>
          <span class="unseen">{metric} </span>
          <span class={summary[metric].total === 0 ? 'muted' : undefined}>{summary[metric].pct}%</span>
          {summary[metric].total > 0 && <Meter pct={summary[metric].pct} />}
        </span>
      ))}
    </>
  );
}

interface Props {
  /** The files that pass the route's filters. */
  files: CoveredFile[];
  route: Route;
  /** Identifies those filters. Open folders and the scroll position are remembered for each key. */
  filterKey: string;
  approximateBranches: boolean;
}

export function FolderTree({files, route, filterKey, approximateBranches}: Props) {
  const tree = useMemo(
    () => (route.flat ? files.map(({path, summary}) => ({path, name: path, summary})) : buildTree(files)),
    [files, route.flat],
  );
  const searchedLine = parsePlace(route.q?.trim() ?? '').line?.toString();
  const [folds, setOpen] = useFolds(`files ${filterKey}`);
  const openAll = Boolean(route.q) || files.length <= OPEN_ALL_UP_TO_FILES;
  const isOpen = (folder: TreeNode, depth: number): boolean => {
    const isOnlyRoot = depth === 0 && tree.length === 1;
    return folds.get(folder.path) ?? (openAll || isOnlyRoot);
  };
  const rows = useMemo(() => folderRows(tree, parseSort(route.sort), isOpen), [tree, route.sort, folds]);
  if (rows.length === 0) return <p class="empty">No covered file matches.</p>;

  const renderRow = (index: number, tabIndex: number) => {
    const row = rows[index];
    if (!row) return null;
    const {node, depth, open} = row;
    return node.children ? (
      <Fold
        class="folder"
        open={open}
        setOpen={shouldOpen => setOpen(node.path, shouldOpen)}
        depth={depth}
        tabIndex={tabIndex}
      >
        <Cells node={node} />
      </Fold>
    ) : (
      <a
        class="row leaf"
        style={{'--depth': depth}}
        tabIndex={tabIndex}
        href={href({...route, file: node.path, line: searchedLine})}
      >
        <Cells node={node} />
      </a>
    );
  };
  return (
    <WindowedList
      label="Covered files"
      count={rows.length}
      rowHeightPx={ROW_HEIGHT_PX}
      renderRow={renderRow}
      contentKey={`files ${filterKey} ${route.sort} ${route.flat}`}
      header={<SortButtons route={route} approximateBranches={approximateBranches} />}
    />
  );
}
