import {groupBy} from '../../../base/records';
import {compareText} from '../../../base/text';
import {addSummaries, METRICS} from '../../../model/coverage';
import type {CoverageSummary, Metric} from '../../../model/coverage';
import type {CoveredFile} from './coveredFiles';

export interface TreeNode {
  /** A file's path, or a folder's with its trailing slash. */
  path: string;
  name: string;
  summary: CoverageSummary;
  children?: TreeNode[];
}

interface Sort {
  by: Metric | 'name';
  descending: boolean;
}

/** Reads `Route.sort`, which is a column name with a leading "-" for descending order. */
export function parseSort(text = ''): Sort {
  return {
    by: METRICS.find(metric => metric === text.replace('-', '')) ?? 'name',
    descending: text.startsWith('-'),
  };
}

/** Builds the nodes below the folder `parent`. A folder that holds only one other folder is merged with it. */
export function buildTree(files: CoveredFile[], parent = ''): TreeNode[] {
  const childPathOf = ({path}: CoveredFile): string => {
    const slash = path.indexOf('/', parent.length);
    return slash === -1 ? path : path.slice(0, slash + 1);
  };
  return [...groupBy(files, childPathOf)].map(([path, members]) => {
    const name = path.slice(parent.length);
    if (!path.endsWith('/')) return {path, name, summary: members[0].summary};
    const children = buildTree(members, path);
    const onlyChild = children.length === 1 ? children[0] : undefined;
    if (onlyChild?.children) return {...onlyChild, name: name + onlyChild.name};
    return {path, name, children, summary: addSummaries(children.map(child => child.summary))};
  });
}

function compare(a: TreeNode, b: TreeNode, {by, descending}: Sort): number {
  const byName = compareText(a.name.toLowerCase(), b.name.toLowerCase());
  const direction = descending ? -1 : 1;
  const foldersFirst = Number(!a.children) - Number(!b.children);
  if (by === 'name') return foldersFirst || direction * byName;
  return direction * (a.summary[by].pct - b.summary[by].pct) || byName;
}

interface FolderRow {
  node: TreeNode;
  depth: number;
  open: boolean;
}

/** Flattens the tree into the rows to show, leaving out the contents of closed folders. */
export function folderRows(
  nodes: TreeNode[],
  sort: Sort,
  isOpen: (folder: TreeNode, depth: number) => boolean,
  depth = 0,
): FolderRow[] {
  return [...nodes]
    .sort((a, b) => compare(a, b, sort))
    .flatMap(node => {
      const open = node.children !== undefined && isOpen(node, depth);
      const childRows = open ? folderRows(node.children ?? [], sort, isOpen, depth + 1) : [];
      return [{node, depth, open}, ...childRows];
    });
}
