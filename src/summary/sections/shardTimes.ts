import {listSome} from '../../base/text';
import {formatDuration} from '../../wording/format';
import {text} from '../../wording/text';
import {audiencesOfTimes, type SectionBuilder} from '../sectionParts';

const MAX_NAMED_SHARDS = 8;

/** The page has a timeline instead. An older run file took no time. */
export const shardTimes: SectionBuilder = report => {
  const slowestFirst = report.time.parts.filter(({wallMs}) => wallMs > 0).sort((a, b) => b.wallMs - a.wallMs);
  if (slowestFirst.length < 2) return undefined;
  const phrases = slowestFirst.map(({label, wallMs}) => `${label} ${formatDuration(wallMs)}`);
  return {
    topic: 'speed',
    title: text`Shard times`,
    shownIn: audiencesOfTimes(report, []),
    line: text`Shard Times: ${listSome(phrases, MAX_NAMED_SHARDS)}`,
  };
};
