import {sumOf} from '../../base/numbers';
import {plural} from '../../base/text';
import type {ConsoleWarning, TestFile} from '../../model/testFile';
import {MAX_TESTS_PER_WARNING, warningsOfRun, type RunWarning} from '../../model/WarningTally';
import {joinTexts, nameSpan, pathSpan, text, type Text} from '../../wording/text';
import {foldedList, listOf, startOf, testSpan, type SectionBuilder} from '../sectionParts';
import type {Item} from '../Summary';

const MIN_COUNT = 5;
const IN_SUMMARY = 3;
const MAX_ON_PAGE = 1000;
const MAX_CHARS_IN_SUMMARY = 120;

function describePlaces({places, loggedAt}: RunWarning): Text | undefined {
  const [first] = places;
  const others = places.length > 1 ? ` and ${plural(places.length - 1, 'other line')}` : '';
  // A scoped package has two folders.
  const packageName = loggedAt && /^(@[^/]+\/)?[^/]+/.exec(loggedAt)?.[0];
  return text`${packageName && text`, by ${nameSpan(packageName)}`}${first && text`, at ${pathSpan(first)}${others}`}`;
}

function itemOf(warning: RunWarning, maxChars = Infinity): Item {
  const {message, count, byFile} = warning;
  return {
    subject: [
      nameSpan(
        (message.length > maxChars ? `${message.slice(0, maxChars)}…` : message) || '(an empty message)',
      ),
    ],
    figure: plural(count, 'time'),
    remark: text`in ${plural(byFile.size, 'test file')}${describePlaces(warning)}`,
  };
}

function lineOfFile([file, warnings]: [TestFile, ConsoleWarning[]]): Text {
  const spans = warnings.flatMap(({tests}) => tests.map(test => testSpan(file, test)));
  const tests = [...new Map(spans.map(span => [JSON.stringify(span), [span]])).values()];
  const count = plural(
    sumOf(warnings, warning => warning.count),
    'time',
  );
  const isCut = warnings.some(warning => warning.tests.length >= MAX_TESTS_PER_WARNING);
  const inTests =
    tests.length > 0 ? text`${isCut ? ', first in' : ':'} ${joinTexts(tests, ', ')}` : undefined;
  return text`${count} in ${pathSpan(file)}${inTests}`;
}

function foldedOf({places, byFile}: RunWarning): Item['folded'] {
  const tests = foldedList('Its tests', [...byFile], lineOfFile);
  const lines = foldedList(
    'Its lines',
    places,
    place => text`${plural(place.count, 'time')} at ${pathSpan(place)}`,
  );
  return places.length > 1 ? [lines, tests] : [tests];
}

export const consoleWarnings: SectionBuilder = ({run}) => {
  const warnings = warningsOfRun(run.files);
  const repeated = warnings.filter(({count}) => count >= MIN_COUNT).slice(0, IN_SUMMARY);
  const withTests = (warning: RunWarning): Item => ({
    ...itemOf(warning),
    folded: foldedOf(warning),
  });
  return [
    {
      topic: 'tests',
      title: text`Repeated warnings`,
      shownIn: ['full', 'markdown'],
      ...listOf(repeated, warning => itemOf(warning, MAX_CHARS_IN_SUMMARY)),
    },
    {
      topic: 'tests',
      title: text`Console warnings`,
      shownIn: ['page'],
      ...startOf(warnings, withTests, MAX_ON_PAGE),
    },
  ];
};
