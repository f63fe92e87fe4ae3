import {createHash} from 'node:crypto';
import {copyFileSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync} from 'node:fs';
import path from 'node:path';
import {createScriptTransformer} from '@jest/transform';
import {bundle} from '../../scripts/bundle.mjs';
import {obtainChromium} from '../../scripts/obtainChromium.mjs';

/** An empty folder. Checkouts may share their node_modules through a link, so each has its own. */
function emptyCacheFolder(name) {
  const checkout = createHash('sha256').update(process.cwd()).digest('hex').slice(0, 8);
  const folder = path.join(realpathSync('node_modules'), '.cache/jest-debrief', checkout, name);
  rmSync(folder, {recursive: true, force: true});
  mkdirSync(folder, {recursive: true});
  return folder;
}

/**
 * Much of the source runs only in other processes and in the browser. For those to count towards coverage, they
 * run a copy of the package that Jest's own transformer has instrumented, and hand their counters back.
 */
async function buildInstrumentedPackage(projectConfig) {
  const folder = emptyCacheFolder('instrumented');
  const transformer = await createScriptTransformer(projectConfig);
  const instrument = file => {
    if (!file.startsWith(path.resolve('src')) || !/\.tsx?$/.test(file)) return undefined;
    // The transformer makes CommonJS, in whose bundle Node would find no names for an ES module to import.
    if (file === path.resolve('src/config.ts')) return undefined;
    const {code} = transformer.transformSource(file, readFileSync(file, 'utf8'), {instrument: true});
    return (
      code
        // The maps are most of the text, and every process would compile them. They wait in a file for adoptCounters.
        .replace(/(?<=var coverageData = )\{\n[^]*?\n {2}\}(?=;)/, literal => {
          const entry = new Function(`return ${literal}`)();
          writeFileSync(path.join(folder, 'entries', `${entry.hash}.json`), JSON.stringify(entry));
          return `JSON.parse(${JSON.stringify(JSON.stringify({hash: entry.hash, s: entry.s, f: entry.f, b: entry.b}))})`;
        })
        // Jest would take counters under the usual name for those of the project that it is running.
        .replace('"__coverage__"', '"__debriefCounters__"')
        .replace(/\/\/# sourceMappingURL=.*$/, '')
    );
  };
  mkdirSync(path.join(folder, 'entries'));
  await bundle(path.join(folder, 'dist'), instrument);
  copyFileSync('package.json', path.join(folder, 'package.json'));
  return folder;
}

export default async function globalSetup(globalConfig, projectConfig) {
  if (process.env.ALL_TESTS !== '1') console.log('\nLong tests and matrices run only under ALL_TESTS=1.');
  process.env.CHROMIUM_PATH = obtainChromium();
  // Node reads the certificates at every start, and none of these tests uses the network.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const npm = path.join(process.execPath, '../../lib/node_modules');
  process.env.CODE_CACHE = JSON.stringify({
    folder: emptyCacheFolder('code'),
    roots: [realpathSync('node_modules'), path.resolve('dist'), npm].map(root => root + path.sep),
  });
  if (globalConfig.collectCoverage) {
    process.env.INSTRUMENTED_PACKAGE = await buildInstrumentedPackage(projectConfig);
  }
}
