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
import {errorsOf, subjectLabel} from './Errors';

const MAX_TITLES = 10;

function errorMarkdown(error: string): string {
  const lines = parseError(plainText(error)).flatMap(({message, frames}) => [
    message,
    ...frames.flatMap(({text, point}) => (point ? `    ${text}` : [])),
  ]);
  return codeBlock(lines.join('\n'));
}

/** All that someone needs who does not have the report. `details` are those of the first subject's file. */
function failureMarkdown(run: PageRun, subjects: Subject[], details?: FileDetails, source?: string): string {
  const [first] = subjects;
  if (!first) return '';
  const {errors, failedAt} = errorsOf(first, details);
  const point = failedAt && pointOf(failedAt);
  const codeLines = point ? codeAround(linesOfSource(source ?? ''), point.line) : [];
  const frame = codeLines.map(({gutter, code}) => gutter + code);
  const own = logLines((first.test && details?.tests[first.test.position]) ?? {});
  const logs = own.length > 0 ? own : logLines(details ?? {});
  return [
    ...subjects
      .slice(0, MAX_TITLES)
      .map(
        subject =>
          `### Failed: ${inlineCode(subjectLabel(subject))} in ${inlineCode(fileLabel(subject.file))}`,
      ),
    describeHistory((first.test ?? first.file).history),
    ...errors.map(errorMarkdown),
    point && frame.length > 0 && `${inlineCode(formatPoint(point))}\n\n${codeBlock(frame.join('\n'))}`,
    logs.length > 0 &&
      `Console output of the ${own.length > 0 ? 'test' : 'file'}:\n\n${codeBlock(plainText(logs.join('\n')))}`,
    `Rerun:\n\n${codeBlock(rerunCommand(subjects, run.rerun), 'sh')}\n`,
  ]
    .filter(Boolean)
    .join('\n\n');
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
