import {createPlainProject} from '../../support/project';
import {SETUP} from '../../support/setupSamples';

const FILES = {
  'a.test.js': "test('a', () => { require('./one'); });",
  'b.test.js': "test('b', () => {});",
  'one.js': 'exports.a = 1;',
};

// Each stands for a later Jest that has dropped something. It hides the member from our code, and not from Jest's.
const hidingFromUs = (owner, name) => `const owner = ${owner};
const original = owner.${name};
Object.defineProperty(owner, '${name}', {
  get: () => (/[\\\\/]dist[\\\\/]/.test(new Error().stack.split('\\n')[2]) ? undefined : original),
});
module.exports = () => {};`;

test.each([
  ['@jest/core', 'SearchSource', 'isTestFilePath', "Only Jest's flags were used"],
  ['@jest/reporters', 'CoverageReporter', '_checkThreshold', 'this report will have no coverage'],
  ['jest-runtime', 'default', 'getAllCoverageInfoCopy', 'fastCoverage is off'],
])(
  "without %s's %s.%s, the run passes and says once what is off",
  async (name, className, member, warning) => {
    const project = createPlainProject(
      {
        ...FILES,
        'hide.js': hidingFromUs(
          `require(${JSON.stringify(require.resolve(name))}).${className}.prototype`,
          member,
        ),
      },
      {options: {fastCoverage: true}, config: {...SETUP, globalSetup: './hide.js'}},
    );
    const {status, stdout} = await project.jest(['--coverage', '--runInBand']);
    expect([status, stdout.match(/^Warning: .*/gm)]).toEqual([0, [expect.stringContaining(warning)]]);
    expect(stdout).toMatch(new RegExp(`has no \\w+\\.${member}.*Result: PASSED`, 's'));
    expect(stdout).toContain('Lines: 100% (1/1)');
  },
);
