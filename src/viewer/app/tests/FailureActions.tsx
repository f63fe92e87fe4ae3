import {codeAround, linesOfSource} from '../../../failures/codeFrame';
import {pointOf} from '../../../failures/locateFailure';
import {rerunCommand} from '../../../failures/rerunCommand';
import {formatPoint, parseError} from '../../../failures/stack';
import {describeHistory} from '../../../wording/describeHistory';
import {fileLabel} from '../../../wording/format';
import {logLines} from '../../../wording/logs';
import {codeBlock, inlineCode} from '../../../wording/markdown';
import {plainText, stripColours} from '../../../wording/plainText';
import type {FileDetails} from '../../pageData';
import {CopyButton} from '../CopyButton';
import {useBlock} from '../data/blocks';
import type {PageRun, Subject} from '../data/loadRun';
import {errorsOf, subjectLabel} from './subject';

const MAX_TITLES = 10;

const titleMarkdown = (subject: Subject): string =>
  `### Failed: ${inlineCode(subjectLabel(subject))} in ${inlineCode(fileLabel(subject.file))}`;

function errorMarkdown(error: string): string {
  const lines = parseError(plainText(error)).flatMap(({message, frames}) => [
    message,
    ...frames.flatMap(({text, point}) => (point ? `    ${text}` : [])),
  ]);
  return codeBlock(lines.join('\n'));
}

/**
 * Describes a failure for someone who does not have the report. `subjects` are the tests or test files that failed, and
 * `details` belong to the file of the first one.
 */
function failureMarkdown(run: PageRun, subjects: Subject[], details?: FileDetails, source?: string): string {
  const [first] = subjects;
  if (!first) return '';
  const {errors, failedAt} = errorsOf(first, details);
  const point = failedAt && pointOf(failedAt);
  const codeLines = point ? codeAround(linesOfSource(source ?? ''), point.line) : [];
  const codeFrame = codeLines.map(({gutter, code}) => gutter + code).join('\n');
  const testLogs = logLines((first.test && details?.tests[first.test.position]) ?? {});
  const logOwner = testLogs.length > 0 ? 'test' : 'file';
  const logs = logOwner === 'test' ? testLogs : logLines(details ?? {});
  const paragraphs = [
    ...subjects.slice(0, MAX_TITLES).map(titleMarkdown),
    describeHistory((first.test ?? first.file).history),
    ...errors.map(errorMarkdown),
  ];
  if (point && codeLines.length > 0) paragraphs.push(inlineCode(formatPoint(point)), codeBlock(codeFrame));
  if (logs.length > 0) {
    paragraphs.push(`Console output of the ${logOwner}:`, codeBlock(plainText(logs.join('\n'))));
  }
  paragraphs.push('Rerun:', codeBlock(rerunCommand(subjects, run.rerun), 'sh'));
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

export function FailureActions({
  run,
  subjects,
  details,
}: {
  run: PageRun;
  subjects: Subject[];
  details?: FileDetails;
}) {
  const {errors = [], failedAt} = subjects[0] ? errorsOf(subjects[0], details) : {};
  const source = useBlock<string>(failedAt && run.frameSources.get(failedAt.path));
  return (
    <div class="actions">
      {errors.length > 0 && (
        <CopyButton label="Copy as Markdown" text={() => failureMarkdown(run, subjects, details, source)} />
      )}
      {errors.length > 0 && <CopyButton label="Copy error" text={() => stripColours(errors.join('\n\n'))} />}
      <CopyButton label="Copy rerun command" text={() => rerunCommand(subjects, run.rerun)} />
    </div>
  );
}
