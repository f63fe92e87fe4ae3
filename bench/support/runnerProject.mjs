import assert from 'node:assert';
import {readFileSync} from 'node:fs';
import path from 'node:path';
import {jest, newProject} from './jestProject.mjs';

export const RUNNER = {runner: 'jest-debrief/runner'};

export const readJson = (...parts) => JSON.parse(readFileSync(path.join(...parts), 'utf8'));

/** It has the configurations `plain` and `ours`. The store is in its folder `store`. */
export const newRunnerProject = config =>
  newProject({
    plain: {...config, coverageDirectory: 'plain'},
    ours: {
      ...config,
      ...RUNNER,
      coverageDirectory: 'ours',
      reporters: ['default', ['jest-debrief', {jsonFile: 'out.json', reuseDir: 'store'}]],
    },
  });

export const runPlain = root => jest(root, 'plain', '--coverage', '--maxWorkers=2');

/** Also checks that the run has reused what it should. */
export function runExpecting(root, reusedSuites, ...args) {
  const figures = jest(root, 'ours', '--coverage', '--maxWorkers=2', ...args);
  assert.equal(readJson(root, 'out.json').counts.reusedSuites, reusedSuites);
  return figures;
}

export const assertSameCoverage = root =>
  assert.deepStrictEqual(
    readJson(root, 'ours/coverage-final.json'),
    readJson(root, 'plain/coverage-final.json'),
  );
