// Bundles the package's JavaScript and CSS. A few files load much faster than one per module.
import {mkdirSync, readFileSync, writeFileSync} from 'node:fs';
import path from 'node:path';
import {build, transform} from 'esbuild';

const {dependencies} = JSON.parse(readFileSync('package.json', 'utf8'));
const FOR_NODE = {platform: 'node', target: 'node20'};

// Inside a Jest test, import() works only with an experimental flag.
const WITHOUT_IMPORT = {'dynamic-import': false};

const SHARING_ENTRIES = {
  index: 'src/index.ts',
  library: 'src/library.ts',
  sequencer: 'src/sequencer.ts',
  bin: 'src/bin.ts',
  reportAtExit: 'src/jest/exit/reportAtExit.ts',
};
// These load in every test file or worker, where each further file would cost time.
const WHOLE_ENTRIES = {setup: 'src/setup.ts', setupHost: 'src/jest/setupHost.ts'};

/** The source files of a run without options, but for the entry point: what it imports statically, and the page. */
async function plainRunFiles(options) {
  const staticOnly = {
    name: 'static-only',
    setup: bundler =>
      bundler.onResolve({filter: /^\./}, ({kind}) =>
        kind === 'dynamic-import' ? {external: true} : undefined,
      ),
  };
  const entryPoints = [SHARING_ENTRIES.index, 'src/output/html/htmlPage.tsx'];
  const {metafile} = await build({...options, entryPoints, plugins: [staticOnly], write: false});
  return Object.keys(metafile.inputs).filter(
    file => file.startsWith('src/') && file !== SHARING_ENTRIES.index,
  );
}

/** One module with all the exports of these files. Two of one name would cancel out in silence. */
function reexporting(files) {
  const owners = new Map();
  for (const file of files) {
    for (const [, name] of readFileSync(file, 'utf8').matchAll(
      /^export (?:async )?(?:const|class|function\*?) (\w+)/gm,
    )) {
      if (owners.has(name)) {
        throw new Error(`${file} and ${owners.get(name)} both export ${name}. Rename one.`);
      }
      owners.set(name, file);
    }
  }
  return {contents: files.map(file => `export * from './${file}';`).join('\n'), resolveDir: '.'};
}

/** Takes the files that another bundle has from there. `homes` maps a file to its bundle. */
const takeFrom = homes => ({
  name: 'take-from',
  setup(bundler) {
    const byStem = new Map(
      [...homes].map(([file, home]) => [path.resolve(file.replace(/\.tsx?$/, '')), home]),
    );
    bundler.onResolve({filter: /^\./}, ({path: request, resolveDir}) => {
      const home = byStem.get(path.resolve(resolveDir, request));
      return home && {path: `./${home}.js`, external: true, sideEffects: false};
    });
  },
});

/** esbuild splits only ES modules, so each piece is converted afterwards. */
async function writeAsCommonJs({path: file, text}) {
  const {code} = await transform(
    text.replace(/^export default (require_\w+\(\));$/m, 'module.exports = $1;'),
    {
      ...FOR_NODE,
      format: 'cjs',
      supported: WITHOUT_IMPORT,
      logLevel: 'error',
    },
  );
  mkdirSync(path.dirname(file), {recursive: true});
  writeFileSync(file, code, {mode: code.startsWith('#!') ? 0o755 : 0o644});
}

/**
 * A plain run loads `core.js`, which the command and the library use too, and `reporter.js`. What is loaded with
 * import() is split into further pieces, so that a run compiles only the code that it uses.
 */
async function buildShared(options) {
  const files = await plainRunFiles(options);
  const homes = new Map(files.map(file => [file, file.startsWith('src/jest/') ? 'reporter' : 'core']));
  const entryPoints = {...SHARING_ENTRIES};
  const lazyEntries = {
    name: 'lazy-entries',
    setup(bundler) {
      bundler.onResolve({filter: /^\./}, ({kind, path: request, resolveDir}) => {
        if (kind !== 'dynamic-import') return undefined;
        const [name, file] = [path.basename(request), path.resolve(resolveDir, request)];
        const home = homes.get(files.find(known => path.resolve(known).startsWith(`${file}.`)));
        if (!home) entryPoints[name] = file;
        return {path: `./${home ?? name}.js`, external: true};
      });
    },
  };
  const buildHome = name => {
    const others = [...homes].filter(([, home]) => home !== name);
    return build({
      ...options,
      stdin: reexporting(files.filter(file => homes.get(file) === name)),
      outdir: undefined,
      outfile: path.join(options.outdir, `${name}.js`),
      plugins: [...options.plugins, lazyEntries, takeFrom(others)],
      supported: WITHOUT_IMPORT,
      // esbuild exports through getters, which are slow in a loop. Nothing here exports a variable.
      footer: {js: 'module.exports = {__esModule: true, ...module.exports};'},
    });
  };
  const results = await Promise.all(['core', 'reporter'].map(buildHome));
  const rest = await build({
    ...options,
    entryPoints,
    plugins: [...options.plugins, takeFrom(homes)],
    format: 'esm',
    splitting: true,
    write: false,
  });
  await Promise.all(rest.outputFiles.map(writeAsCommonJs));
  return [...results, rest];
}

/** Returns the paths of everything that went into the bundles. */
export async function bundle(outdir, plugins = []) {
  const shared = {bundle: true, outdir, metafile: true, logLevel: 'warning', legalComments: 'none', plugins};
  const forNode = {...shared, ...FOR_NODE, external: Object.keys(dependencies)};
  const viewer = ['src/viewer/app/main.tsx', 'src/viewer/styles/viewer.css'].map(file => ({
    in: file,
    out: 'viewer',
  }));
  const lazy = await buildShared(forNode);
  const others = await Promise.all([
    build({...forNode, entryPoints: WHOLE_ENTRIES}),
    build({...shared, entryPoints: viewer, target: 'es2022', minify: true}),
  ]);
  return [...lazy, ...others].flatMap(result => Object.keys(result.metafile.inputs));
}
