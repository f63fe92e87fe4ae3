import type {ReporterOptions} from '../options/table';
import type {Command} from './Command';
import {reportFlags} from './flags';
import {reportOnInputs} from './reportOnInputs';

const DEFAULTS: ReporterOptions = {htmlFile: false};

/** Runs only the coverage gates. Unlike `merge`, it does not fail because a test failed. */
export const check: Command = {
  name: 'check',
  description: 'run the coverage gates alone',
  inputsHelp: 'shard files, coverage-final.json or coverage-summary.json',
  exitStatus1Help: 'a gate failed',
  examples: [
    'coverage/coverage-final.json --thresholds thresholds.json',
    'coverage/coverage-final.json --changed-lines-base origin/main',
  ],
  flagsByHeading: reportFlags(DEFAULTS),
  run: (inputs, flags, terminal) =>
    reportOnInputs(inputs, flags, terminal, {gatesOnly: true, defaults: DEFAULTS}),
};
