// Bundles the package's JavaScript and CSS. A few files load much faster than one per module.
import {chmodSync, readFileSync} from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import * as rolldown from 'rolldown';

const {dependencies} = JSON.parse(readFileSync('package.json', 'utf8'));

const SHARING_ENTRIES = {
  index: 'src/index.ts',
  library: 'src/library.ts',
  sequencer: 'src/sequencer.ts',
  runner: 'src/runner.ts',
  bin: 'src/bin.ts',
  reportAtExit: 'src/jest/exit/reportAtExit.ts',
  diagnoseReporter: 'src/jest/diagnose/diagnoseReporter.ts',
  diagnoseSequencer: 'src/jest/diagnose/diagnoseSequencer.ts',
  diagnoseSupervisor: 'src/jest/diagnose/diagnoseSupervisor.ts',
  coverageRecording: 'src/jest/coverage/coverageRecording.ts',
  coverageExtras: 'src/jest/coverage/coverageExtras.ts',
};
// These load in every test file or worker, or with Jest's configuration, where each further file would cost time.
// Jest leaves stack frames in a `build` folder of a `jest-*` package out of its messages, as it does its own.
const WHOLE_ENTRIES = {
  setup: 'src/setup.ts',
  config: 'src/config.ts',
  'build/workerHost': 'src/jest/worker/host.ts',
  'build/selfCheck': 'src/reuse/watch/selfCheckProcess.ts',
  'build/moduleWorker': 'src/jest/worker/inputs/moduleWorker.ts',
  'build/outliner': 'src/jest/worker/inputs/outliner.ts',
  'build/trackingRuntime': 'src/jest/worker/inputs/trackingRuntime.ts',
};
/** A process has one host, so the runner's file loads it and holds no copy. */
const SHARE_HOST = {
  name: 'share-host',
  setup: build =>
    build.onResolve({filter: /^\.\.\/host$/}, () => ({path: './workerHost.js', external: true})),
};
const VIEWER_ENTRIES = ['src/viewer/app/main.tsx', 'src/viewer/styles/viewer.css'];
// Every report holds the page's code, and JSX as calls of `h` is some kilobytes shorter than with the automatic runtime.
const SHORT_JSX = {
  tsconfigRaw: {compilerOptions: {jsx: 'react', jsxFactory: 'jsxElement', jsxFragmentFactory: 'jsxFragment'}},
  inject: ['scripts/jsxFactory.mjs'],
};

function isAlwaysLoaded(moduleId, graph, seen = new Set()) {
  if (seen.has(moduleId)) return false;
  seen.add(moduleId);
  const isReporter = id => id === path.resolve(SHARING_ENTRIES.index);
  return graph
    .getModuleInfo(moduleId)
    .importers.some(id => isReporter(id) || isAlwaysLoaded(id, graph, seen));
}

/** `jest/results` only converts data, and the command uses it too. */
function mayLoadJest(moduleId) {
  const [layer, folder] = path.relative('src', moduleId).split(path.sep);
  return layer === 'jest' && folder !== 'results';
}

const alwaysLoadedChunk = (name, test) => ({
  debugName: name,
  name: (moduleId, graph) => (test(moduleId) && isAlwaysLoaded(moduleId, graph) ? name : null),
});

// The bundler would make a file for each set of entries that share code, and each file adds to the time of every run. So
// what the reporter always loads goes into just two. The command and the library need only `core`.
const CHUNKS = [
  alwaysLoadedChunk('core', id => !mayLoadJest(id)),
  alwaysLoadedChunk('reporter', mayLoadJest),
];

const GETTER_OF_EXPORT =
  /^Object\.defineProperty\(exports, "([\w$]+)", \{\s*enumerable: true,\s*get: function\(\) \{\s*return ([\w$]+);\s*\}\s*\}\);/gm;

/** Rolldown gives each export a getter, in case its value changes. None does, and hundreds of getters slow every run. */
const PLAIN_EXPORTS = {
  name: 'plain-exports',
  renderChunk: code => code.replace(GETTER_OF_EXPORT, 'exports.$1 = $2;'),
};

/**
 * What is loaded with import() becomes a file of its own, so that a run compiles only the code that it uses. This takes
 * Rolldown, because esbuild cannot split CommonJS.
 */
async function bundleSharingEntries(outdir, loadSource) {
  const load = file => {
    const code = loadSource(file);
    return code && {code, moduleType: 'js'};
  };
  const {output} = await rolldown.build({
    input: SHARING_ENTRIES,
    // Some entries replace `module.exports`, so no other file may take shared code from an entry's file.
    preserveEntrySignatures: 'strict',
    platform: 'node',
    // The tests' `loadSource` is slow, and Rolldown would say so.
    checks: {bundlerTimings: false},
    transform: {target: 'node20'},
    external: Object.keys(dependencies),
    plugins: [PLAIN_EXPORTS, ...(loadSource ? [{name: 'load-source', load}] : [])],
    // Inside a Jest test, import() works only with an experimental flag.
    output: {
      dir: outdir,
      format: 'cjs',
      dynamicImportInCjs: false,
      comments: false,
      codeSplitting: {groups: CHUNKS},
    },
  });
  const entryFiles = output.filter(file => file.isEntry).map(file => file.fileName);
  const importsEntry = output.find(file => file.imports?.some(name => entryFiles.includes(name)));
  if (importsEntry) throw new Error(`${importsEntry.fileName} takes shared code from an entry's file`);
  chmodSync(path.join(outdir, 'bin.js'), 0o755);
  return output.flatMap(file => file.moduleIds ?? []);
}

async function bundleWhole(options, loadSource) {
  const load = ({path: file}) => {
    const contents = loadSource(file);
    return contents && {contents, loader: 'js'};
  };
  const plugins = loadSource
    ? [{name: 'load-source', setup: build => build.onLoad({filter: /./}, load)}]
    : [];
  const {metafile} = await esbuild.build({
    ...options,
    bundle: true,
    metafile: true,
    logLevel: 'warning',
    legalComments: 'none',
    plugins: [SHARE_HOST, ...plugins],
  });
  return Object.keys(metafile.inputs).map(file => path.resolve(file));
}

/**
 * Returns the paths of everything that went into the bundles. `loadSource` may return other JavaScript for a file, as
 * the tests do to instrument it.
 */
export async function bundle(outdir, loadSource) {
  const forNode = {platform: 'node', target: 'node20', external: Object.keys(dependencies)};
  const viewer = [
    ...VIEWER_ENTRIES.map(file => ({in: file, out: 'viewer'})),
    {in: 'src/viewer/prism.ts', out: 'prism'},
  ];
  const inputs = await Promise.all([
    bundleSharingEntries(outdir, loadSource),
    bundleWhole({...forNode, outdir, entryPoints: WHOLE_ENTRIES}, loadSource),
    bundleWhole({...SHORT_JSX, outdir, entryPoints: viewer, target: 'es2022', minify: true}, loadSource),
  ]);
  return inputs.flat();
}
