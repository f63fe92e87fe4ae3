import {largestFirst, phaseSharesOf} from '../../wording/phaseShares';
import {text} from '../../wording/text';
import {audiencesOfTimes, type SectionBuilder} from '../sectionParts';

export const timeSplit: SectionBuilder = report => {
  const shares = phaseSharesOf(report.time);
  const phrases = largestFirst(shares).map(({label, pct}) => `${label} ${pct}%`);
  if (phrases.length === 0) return undefined;
  const {workers} = report.time;
  return {
    topic: 'speed',
    title: text`Where the time went`,
    shownIn: audiencesOfTimes(report, ['markdown', 'page']),
    line: text`Time Spent: ${phrases.join(', ')}`,
    chart: shares,
    lead: workers > 1 ? [`over ${workers} workers`] : undefined,
  };
};
