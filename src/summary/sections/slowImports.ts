import {plural} from '../../base/text';
import {isPackage} from '../../model/imports';
import {formatDuration} from '../../wording/format';
import {nameSpan, pathSpan, text} from '../../wording/text';
import {listOf, type SectionBuilder} from '../sectionParts';

const MAX_IMPORTS = 3;

/** The page has a table of all imports instead. */
export const slowImports: SectionBuilder = report => {
  const worst = report.slowImports?.toSorted((a, b) => b.blameMs - a.blameMs).slice(0, MAX_IMPORTS) ?? [];
  worst.sort((a, b) => b.totalMs - a.totalMs);
  return {
    topic: 'speed',
    title: text`Slowest imports`,
    shownIn: ['full'],
    inView: MAX_IMPORTS,
    ...listOf(worst, ({path, totalMs, testFiles, chain}) => {
      // The user can change only their own code, so this is the last step in it.
      const ownStep = chain.findLast(step => !isPackage(step.path));
      return {
        subject: [isPackage(path) ? nameSpan(path) : pathSpan({path})],
        figure: `${formatDuration(totalMs)} in ${plural(testFiles, 'test file')}`,
        remark: ownStep && text`from ${pathSpan(ownStep)}`,
      };
    }),
  };
};
