import {listSome} from '../../base/text';
import type {MergedPackage} from '../../model/packageSources';
import {text} from '../../wording/text';
import {EVERY_OUTPUT, type SectionBuilder} from '../sectionParts';

const MAX_NAMED_PACKAGES = 30;
const SHORT_COMMIT_CHARS = 7;

function describePackage({folder, olderCommit}: MergedPackage): string {
  const commit = olderCommit && `, from ${olderCommit.slice(0, SHORT_COMMIT_CHARS)}`;
  return `${folder || '.'}${olderCommit === undefined ? '' : ` (an older run${commit})`}`;
}

/** A merge cannot know of a package that has left no file, so it says which ones its verdict is about. */
export const packages: SectionBuilder = ({run}) =>
  run.packages && {
    topic: 'notices',
    title: text`Packages`,
    shownIn: EVERY_OUTPUT,
    line: text`Packages: ${listSome(run.packages.map(describePackage), MAX_NAMED_PACKAGES)}`,
  };
