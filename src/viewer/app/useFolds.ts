import {useState} from 'preact/hooks';

type Folds = ReadonlyMap<string, boolean>;

const NO_FOLDS: Folds = new Map();
// This state is kept outside the components, so that it survives a visit to another view.
const foldsByTree = new Map<string, Folds>();

/** Returns the rows of a tree that the user has opened (true) or closed (false), and a function that sets one. */
export function useFolds(treeKey: string): [Folds, (key: string, open: boolean) => void] {
  const [, redraw] = useState<Folds>();
  const folds = foldsByTree.get(treeKey) ?? NO_FOLDS;
  const setOpen = (key: string, open: boolean): void => {
    const updated = new Map(folds).set(key, open);
    foldsByTree.set(treeKey, updated);
    redraw(updated);
  };
  return [folds, setOpen];
}
