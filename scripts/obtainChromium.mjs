import {spawnSync} from 'node:child_process';
import {createRequire} from 'node:module';
import path from 'node:path';
import {chromium} from 'playwright-core';

// The headless shell comes first, because it starts faster and draws no browser window.
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
];

function findInstalled() {
  const onPath = NAMES.flatMap(name =>
    process.env.PATH.split(path.delimiter).map(folder => path.join(folder, name)),
  );
  const candidates = [
    process.env.CHROMIUM_PATH,
    chromium.executablePath(),
    ...onPath,
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  ];
  // Ubuntu's chromium-browser can be a stub that only points to a snap.
  return candidates.find(file => file && spawnSync(file, ['--version'], {timeout: 20_000}).status === 0);
}

const run = (command, ...args) => spawnSync(command, args, {stdio: ['ignore', 2, 2]}).status === 0;

function installFromApt() {
  if (process.getuid?.() === 0 && run('apt-get', 'update', '-qq')) {
    run(
      'apt-get',
      'install',
      '-qq',
      '--no-install-recommends',
      'chromium-headless-shell',
      'fonts-dejavu-core',
    );
  }
}

function installFromPlaywright() {
  const folder = path.dirname(createRequire(import.meta.url).resolve('playwright-core/package.json'));
  run(process.execPath, path.join(folder, 'cli.js'), 'install', '--no-shell', 'chromium');
}

/** The path of a working Chromium: one that is installed, or else one that this installs. */
export function obtainChromium() {
  for (const install of [undefined, installFromApt, installFromPlaywright]) {
    install?.();
    const found = findInstalled();
    if (found) return found;
  }
  throw new Error(
    'Chromium is needed, and none could be found or installed. Install one, or set CHROMIUM_PATH.',
  );
}
