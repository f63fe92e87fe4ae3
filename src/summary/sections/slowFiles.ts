import {fileMs} from '../../model/time';
import {formatDuration} from '../../wording/format';
import {describeFileTime} from '../../wording/phaseShares';
import {pathSpan, text} from '../../wording/text';
import {audiencesOfTimes, listOf, type SectionBuilder} from '../sectionParts';

const MAX_FILES = 20;

export const slowFiles: SectionBuilder = report => {
  const timedFiles = report.run.files.filter(file => !file.reused).map(file => ({file, ms: fileMs(file)}));
  const slowest = timedFiles.sort((a, b) => b.ms - a.ms).slice(0, Math.max(MAX_FILES, report.slowCount));
  const hasPhases = slowest.some(({file}) => file.timing);
  return {
    topic: 'speed',
    title: text`Slowest files`,
    shownIn: hasPhases ? audiencesOfTimes(report, ['page']) : ['page'],
    isRanking: true,
    ...listOf(slowest, ({file, ms}) => {
      const remark = file.timing && describeFileTime(file.timing);
      return {
        subject: [pathSpan(file)],
        figure: formatDuration(ms),
        remark: remark ? [remark] : undefined,
        amount: ms,
      };
    }),
  };
};
