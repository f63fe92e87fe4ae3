// Coverage knows only the statements of instrumented files. A test can also be broken by data, a snapshot, a mock, an
// import, the configuration or a file that is gone.
import {basename, dirname, extname, join} from 'node:path/posix';
import {compareText} from '../base/text';
import type {Failure} from '../failures/Failure';
import type {OtherChange} from './Suspicion';

const QUOTED_WORD = /['"`]([^'"`\s]{1,300})['"`]/g;

const withoutExtension = (file: string): string => file.slice(0, file.length - extname(file).length);

/** For each name by which the texts may refer to a file, the first file whose text has it. */
function namesIn(textsByPath: Iterable<[path: string, text: string]>): Map<string, string> {
  const pathsByName = new Map<string, string>();
  for (const [file, text] of textsByPath) {
    for (const [, word = ''] of text.matchAll(QUOTED_WORD)) {
      // An alias, or a path that is put together, shows only in the file's own name.
      const name =
        word.startsWith('.') && word.includes('/') ? `/${join(dirname(file), word)}` : basename(word);
      if (!pathsByName.has(name)) pathsByName.set(name, file);
    }
  }
  return pathsByName;
}

/** A leading slash marks a whole path, which an import may give without its extension or its `index`. */
function namesOf(file: string): string[] {
  // A manual mock is loaded in place of the module beside its folder, or of the package with its name.
  const mocked = file.replace(/(^|\/)__mocks__\//, '$1');
  const module = withoutExtension(mocked);
  const packageName = mocked === file ? [] : [basename(module)];
  return [
    `/${file}`,
    `/${mocked}`,
    `/${module}`,
    `/${module.replace(/\/index$/, '')}`,
    basename(file),
    ...packageName,
  ];
}

/**
 * Says of each changed file whether it has to do with a failing test file, and puts those first. `textsByPath` has the
 * failing test files, and the source files that they are known to have loaded.
 */
export function relateToFailures(
  changes: readonly OtherChange[],
  failures: readonly Failure[],
  textsByPath: Iterable<[path: string, text: string]>,
  testPaths: ReadonlySet<string>,
): OtherChange[] {
  if (changes.length === 0) return [];
  const testPathsBySnapshot = new Map(
    failures.map(({file}) => [
      join(dirname(file.path), '__snapshots__', `${basename(file.path)}.snap`),
      file.path,
    ]),
  );
  const pathsByName = namesIn(textsByPath);
  const related = changes.map((change): OtherChange => {
    const snapshotOf = testPathsBySnapshot.get(change.path);
    const namedIn = namesOf(change.path)
      .map(name => pathsByName.get(name))
      .find(file => file && file !== change.path);
    const isUnlikely = !namedIn && (change.isUnseen ?? testPaths.has(change.path));
    return {...change, snapshotOf, namedIn, isUnlikely};
  });
  const rankOf = ({loadedBy, snapshotOf, namedIn, isUnlikely, path: file}: OtherChange): number => {
    if (snapshotOf ?? namedIn) return 0;
    if (loadedBy) return 1;
    if (isUnlikely) return 4;
    return file.startsWith('../') ? 3 : 2;
  };
  return related.sort((a, b) => rankOf(a) - rankOf(b) || compareText(a.path, b.path));
}
