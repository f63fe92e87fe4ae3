import {existsSync, realpathSync} from 'node:fs';
import path from 'node:path';
import type {Flags} from './flags';

const canonicalPath = (file: string): string => (existsSync(file) ? realpathSync(file) : path.resolve(file));

/**
 * Throws if an output would overwrite an input or another output. The files given to `--thresholds` and `--diff-file`
 * are inputs too.
 */
export function protectInputs(
  inputs: readonly string[],
  outputs: readonly string[],
  {thresholds, diffFile}: Flags,
): void {
  const flagFiles = [thresholds, diffFile].filter(file => file !== undefined);
  const inputPaths = new Set([...inputs, ...flagFiles].map(canonicalPath));
  const outputPaths = new Set<string>();
  for (const output of outputs) {
    const outputPath = canonicalPath(output);
    if (inputPaths.has(outputPath)) {
      throw new Error(`${output} is an input, and would be overwritten. Write the output elsewhere.`);
    }
    if (outputPaths.has(outputPath)) throw new Error(`${output} is the path of two outputs.`);
    outputPaths.add(outputPath);
  }
}
