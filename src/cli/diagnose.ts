import {InvalidArgumentError, Option} from 'commander';
import type {Command} from './Command';

const DEFAULT_RUNS = 10;
// Jest takes a seed of 32 bits.
const MAX_SEED = 2 ** 31 - 1;

const wholeNumber =
  (min: number, max: number) =>
  (text: string): number => {
    if (/^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };

export const diagnose: Command = {
  name: 'diagnose',
  description: 'find out by experiment why a test fails, or fails only sometimes',
  inputsHelp: 'test files; each may be the cause for the others',
  exitStatus1Help: 'a test failed at least once',
  examples: ['src/cart.test.ts', "src/cart.test.ts -t 'adds the VAT' --seed 1234 --command 'npm test --'"],
  flagsByHeading: {
    Experiments: [
      new Option(
        '-t, --test-name-pattern <pattern>',
        'diagnose only these tests; the others still run before them',
      ),
      new Option('--runs <n>', 'the number of equal runs')
        .default(DEFAULT_RUNS)
        .argParser(wholeNumber(2, 10_000)),
      new Option('--seed <n>', 'shuffle the tests as in a run with --randomize and this seed')
        .argParser(wholeNumber(-MAX_SEED - 1, MAX_SEED))
        .implies({randomize: true}),
      new Option('--randomize', 'without --seed, try new orders until a test fails'),
      new Option('--stress', 'repeat the runs with every core kept busy'),
      new Option(
        '--command <command>',
        "how to start Jest, such as 'npm test --' (default: the installed Jest)",
      ),
    ],
    Outputs: [new Option('--json-file <file>', 'write the verdicts as JSON')],
  },
  run: async (...args) => (await import('./runDiagnose')).runDiagnose(...args),
};
