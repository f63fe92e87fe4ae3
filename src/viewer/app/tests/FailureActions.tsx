import {formatCount} from '../../../base/text';
import type {Failure} from '../../../failures/Failure';
import {rerunCommand, singleTestCommand} from '../../../failures/rerunCommand';
import {fullNameOf} from '../../../model/testFile';
import {standaloneCauseMarkdown} from '../../../output/markdown/causeMarkdown';
import {causeDetailsOf, failedTestOf} from '../../../summary/describeFailure';
import type {Cause} from '../../../summary/Summary';
import {stripColours} from '../../../wording/plainText';
import type {FileDetails} from '../../pageData';
import {CopyButton} from '../CopyButton';
import type {PageRun, PageTest, Subject} from '../data/loadRun';
import {useCode} from './Errors';
import {errorsOf} from './subject';

export function CauseButtons({cause}: {cause: Cause}) {
  const {error, rerunCommand: command = ''} = cause.details ?? {};
  return (
    <>
      {error && error.errors.length > 0 && (
        <>
          <CopyButton label="Copy as Markdown" text={() => standaloneCauseMarkdown(cause)} />
          <CopyButton label="Copy error" text={() => stripColours(error.errors.join('\n\n'))} />
        </>
      )}
      <CopyButton label="Copy rerun command" text={() => command} />
    </>
  );
}

/** Jest's `-t` looks at the full name, and ignores the case of letters. */
function aloneLabelOf(test: PageTest): string {
  const name = fullNameOf(test).toLowerCase();
  const others = test.file.tests.filter(other => other !== test && fullNameOf(other).toLowerCase() === name);
  return `Copy command for this test ${others.length > 0 ? `and ${formatCount(others.length)} more that -t cannot tell from it` : 'alone'}`;
}

/** The buttons of a single test or test file, which need not have failed. */
export function FailureActions({
  run,
  subject,
  details,
}: {
  run: PageRun;
  subject: Subject;
  details?: FileDetails;
}) {
  const {file, test} = subject;
  const located = errorsOf(subject, details);
  const failure: Failure = {
    file: {...file, ...details, tests: []},
    test: test && {
      ...test,
      ...details?.tests[test.position],
      status: 'failed',
      quarantined: test.outcome === 'quarantined',
    },
    errors: located.errors,
    code: useCode(run, located),
    history: (test ?? file).history,
  };
  const causeDetails = causeDetailsOf([failure], rerunCommand([subject], run.rerun));
  const aloneCommand = test && singleTestCommand(file, test, run.rerun);
  return (
    <div class="actions">
      <CauseButtons cause={{count: 1, tests: [failedTestOf(failure)], details: causeDetails}} />
      {aloneCommand && <CopyButton label={aloneLabelOf(test)} text={() => aloneCommand} />}
    </div>
  );
}
