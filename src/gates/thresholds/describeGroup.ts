import {plural} from '../../base/text';
import {pathSpan, text} from '../../wording/text';
import {describeCheck} from '../describeCheck';
import type {Finding, GroupOutcome} from '../Gate';

const MAX_LISTED_CHECKS = 10;

/** Returns one finding for a group that passes, and one for each failed check of a group that fails. */
export function describeGroup({group, type, status, checks, note}: GroupOutcome): Finding[] {
  if (checks.length === 0) return [{status, text: text`${group}: ${note ?? 'sets no metric'}`}];
  const subject = note ? `${group} (${note})` : group;
  if (status !== 'failed') {
    const qualifier = type === 'glob' ? 'lowest ' : '';
    const figures = checks.map(describeCheck).join('; ');
    return [{status, text: text`${subject}: ${qualifier}${figures}`}];
  }

  const failed = checks.filter(check => !check.pass);
  const texts = failed.slice(0, MAX_LISTED_CHECKS).map(check => {
    const filePrefix = check.file && text`${pathSpan({path: check.file})} `;
    return text`${subject}: ${filePrefix}${describeCheck(check)}`;
  });
  if (failed.length > texts.length) {
    texts.push(text`${group}: ${plural(failed.length - texts.length, 'more check')} failed`);
  }
  return texts.map(finding => ({status, text: finding}));
}
