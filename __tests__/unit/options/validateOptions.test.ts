import {withDefaults} from '../../../src/options/table';
import {validateOptions} from '../../../src/options/validateOptions';

test.each([
  [{slowThreshold: -1}, 'option slowThreshold must be'],
  [{slowThreshold: NaN}, 'but is NaN'],
  [{slowCount: 1.5}, 'option slowCount must be a whole number'],
  [{summary: 'yes'}, 'option summary must be true, false or \'brief\', but is "yes"'],
  [{htmlFile: true}, "option htmlFile must be a file's path, or false"],
  [{htmlFile: ''}, 'option htmlFile must be'],
  [{htmlFile: 'reports/'}, 'option htmlFile must be'],
  [{title: {}}, 'option title must be a text that is not empty, but is an object'],
  [{includeSource: null}, 'option includeSource must be'],
  [{thresholds: {global: {line: 80}}}, 'option thresholds["global"].line is not a metric'],
  [{thresholds: {global: {lines: '80'}}}, 'option thresholds["global"].lines must be'],
  [{thresholds: {global: {lines: 101}}}, 'option thresholds["global"].lines must be'],
  [{changedLines: {threshold: 80}}, 'option changedLines.base must be a git ref'],
  [{changedLines: {base: '--output=x'}}, 'option changedLines.base must be a git ref'],
  [
    {changedLines: {base: 'main', treshold: 80}},
    'option changedLines.treshold is not a setting. Did you mean "threshold"?',
  ],
  [{baselineTolerance: -1}, 'option baselineTolerance must be'],
  ['report.html', 'The options must be an object'],
])('refuses %j', (options, message) => {
  expect(() => validateOptions(options)).toThrow(message);
});

test('leaves out unknown names, even those that every object has', () => {
  expect(validateOptions({htmlfile: 'a.html', constructor: 1, slowCount: 0})).toEqual({
    options: {slowCount: 0},
    warnings: [
      'Unknown option "htmlfile". Did you mean "htmlFile"?',
      expect.stringContaining('"constructor"'),
    ],
  });
});

test("points from another reporter's option to ours", () => {
  expect(validateOptions({outputPath: 'a.html'}).warnings).toEqual([
    'Unknown option "outputPath". Did you mean "htmlFile"?',
  ]);
});

test('undefined keeps the default, and false or 0 does not', () => {
  expect(withDefaults({title: undefined, htmlFile: false, slowThreshold: 0})).toMatchObject({
    title: 'Jest Report',
    htmlFile: false,
    slowThreshold: 0,
    slowCount: 3,
  });
});
