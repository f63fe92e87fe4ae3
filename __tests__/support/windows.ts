// Runs lines for cmd.exe: natively on Windows, and elsewhere under Wine, with conda-forge's build of Node for Windows.
import {spawnSync} from 'node:child_process';
import {existsSync, mkdirSync, readFileSync} from 'node:fs';
import path from 'node:path';
import {REPOSITORY, temporaryFolder, writeFiles} from './files';

export const IS_NATIVE = process.platform === 'win32';
const HOME = path.join(REPOSITORY, 'node_modules/.cache/jest-debrief/windows');
const NODE_FOLDER = IS_NATIVE ? path.dirname(process.execPath) : path.join(HOME, 'node');
// With Jest 30, its native resolver does not load under Wine.
const PACKAGES = {jest: '^29'};

const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(CI$|GITHUB_|FORCE_COLOR|JEST_|npm_|NODE_|INIT_CWD)/i.test(name),
    ),
  ),
  WINEPREFIX: path.join(HOME, 'wine'),
  WINEDEBUG: '-all',
  WINEPATH: `${path.join(HOME, 'bin')};${NODE_FOLDER}`,
};

function runOrThrow(line, cwd = REPOSITORY) {
  const {status, stdout, stderr} = spawnSync(line, {
    cwd,
    shell: true,
    encoding: 'utf8',
    env: {...process.env, WINEPREFIX: ENV.WINEPREFIX},
  });
  if (status !== 0) throw new Error(`${line} failed:\n${stdout}${stderr}`);
  return stdout.trim();
}

/** A pipe of the host does not work as the output of Node under Wine, so this starts the line from within. */
const DRIVER = `const fs = require('fs');
const file = process.argv[2];
const {line, env} = JSON.parse(fs.readFileSync(file));
const {status, stdout, stderr} = require('child_process').spawnSync(line, {shell: true, encoding: 'utf8', env: {...process.env, ...env}, stdio: ['ignore', 'pipe', 'pipe']});
fs.writeFileSync(file, JSON.stringify({status, output: (stdout + stderr).replaceAll('\\r\\n', '\\n')}));`;

export function cmd(line, cwd, env = {}) {
  const folder = temporaryFolder();
  writeFiles(folder, {'driver.js': DRIVER, 'job.json': {line, env}});
  const args = [
    path.join(NODE_FOLDER, 'node.exe'),
    path.join(folder, 'driver.js'),
    path.join(folder, 'job.json'),
  ];
  const [program, ...rest] = IS_NATIVE ? args : ['wine', ...args];
  spawnSync(program, rest, {cwd, env: ENV, stdio: 'ignore'});
  return JSON.parse(readFileSync(path.join(folder, 'job.json'), 'utf8'));
}

/** Wine's cmd.exe cannot run npm's batch files, so this stands in for `npx`. */
const NPX = {
  'bin/npx.cmd': '@node "%~dp0npx.js" %*\r\n',
  'bin/npx.js': `const [name, ...args] = process.argv.slice(2);
    const folder = require('path').resolve('node_modules', name);
    const {bin} = require(folder + '/package.json');
    const program = folder + '/' + (bin[name] ?? bin);
    process.exitCode = require('child_process').spawnSync(process.execPath, [program, ...args], {stdio: 'inherit'}).status;`,
};

function obtainWine() {
  writeFiles(HOME, NPX);
  if (spawnSync('wine', ['--version']).status !== 0) {
    runOrThrow('apt-get update -qq && apt-get install -qq --no-install-recommends wine wine64');
  }
  if (!existsSync(path.join(NODE_FOLDER, 'node.exe'))) {
    runOrThrow(`micromamba create -q -y -p "${NODE_FOLDER}" --platform win-64 -c conda-forge nodejs=20`);
  }
  // Node refuses to start on the version of Windows that Wine claims by default.
  runOrThrow('wine winecfg -v win10 > /dev/null 2>&1');
}

/** A folder with a space in its name, in which Jest and the packed package are installed for Windows. */
export function installForWindows() {
  mkdirSync(HOME, {recursive: true});
  if (!IS_NATIVE) obtainWine();
  const dir = path.join(temporaryFolder(), 'my app');
  writeFiles(dir, {'package.json': {private: true, dependencies: PACKAGES}});
  const tarball = runOrThrow(`npm pack --silent --ignore-scripts --pack-destination "${dir}"`)
    .split('\n')
    .at(-1);
  runOrThrow(
    `npm install --no-save --ignore-scripts --no-audit --no-fund --prefer-offline ./${tarball}`,
    dir,
  );
  return dir;
}
