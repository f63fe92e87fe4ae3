import {cpSync, symlinkSync} from 'node:fs';
import path from 'node:path';
import {newFolder, node, REPOSITORY, writeFile} from './measure.mjs';

/** With a copy of the package: Jest would transform a linked one. */
export function newProject(configs) {
  const root = newFolder();
  const cacheDirectory = newFolder();
  writeFile(path.join(root, 'package.json'), '{}');
  for (const part of ['package.json', 'dist']) {
    cpSync(path.join(REPOSITORY, part), path.join(root, 'node_modules/jest-debrief', part), {
      recursive: true,
    });
  }
  symlinkSync(
    path.join(REPOSITORY, 'node_modules/@babel'),
    path.join(root, 'node_modules/@babel'),
    'junction',
  );
  for (const [name, config] of Object.entries(configs)) {
    writeFile(path.join(root, `${name}.json`), JSON.stringify({cacheDirectory, watchman: false, ...config}));
  }
  return root;
}

export const jest = (root, config, ...args) =>
  node([path.join(REPOSITORY, 'node_modules/jest/bin/jest.js'), `--config=${config}.json`, ...args], root);
