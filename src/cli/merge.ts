import {Option} from 'commander';
import type {Command} from './Command';
import {optionFlags, repeatableFlag, reportFlags} from './flags';
import {reportOnInputs} from './reportOnInputs';

export const merge: Command = {
  name: 'merge',
  description: 'merge shards and runs into one report',
  inputsHelp: "files, folders or globs: shard files, coverage-final.json, Jest's --json output",
  exitStatus1Help: 'tests or a gate failed',
  examples: [
    'debrief-shards',
    'debrief-shards cypress/coverage-final.json --junit-file junit.xml',
    "'artifacts/*/coverage-final.json' --root /builds/app --coverage-reporter lcov",
  ],
  flagsByHeading: {
    ...reportFlags(),
    Tests: optionFlags('Tests'),
    Coverage: [
      new Option('--coverage-file <file>', 'write the merged coverage as Istanbul JSON'),
      repeatableFlag(
        '--coverage-reporter <name>',
        'run an Istanbul reporter, such as lcov or cobertura; repeatable',
      ),
      new Option('--coverage-dir <dir>', 'where those reporters write (default: coverage)'),
    ],
  },
  run: reportOnInputs,
};
