import {text} from '../../wording/text';
import {EVERY_OUTPUT, type SectionBuilder} from '../sectionParts';

export const noSuspects: SectionBuilder = ({run, failures}) => {
  // If coverage was asked for and is missing, a warning says why.
  if (failures.length === 0 || run.coverage || run.coverageFault) return undefined;
  const needs = run.origin.commit ? '--coverage' : '--coverage and a git commit';
  return {
    topic: 'suspects',
    title: text`Suspects`,
    shownIn: EVERY_OUTPUT,
    line: text`No suspects: finding the change that broke a test needs ${needs}.`,
  };
};
