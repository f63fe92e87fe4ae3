// Preloaded into the processes that tests start, which would otherwise spend much of their time compiling the same
// modules. Node 20 has no compile cache of its own. globalSetup empties this one, so it cannot outlive a build.
// Tests stub and spy on `fs`. Unlike readFileSync and writeFileSync, these functions call no other member of it.
const {closeSync, fstatSync, openSync, readSync, renameSync, writeSync} = require('node:fs');
const Module = require('node:module');
const path = require('node:path');
const vm = require('node:vm');

const {folder, roots} = JSON.parse(process.env.CODE_CACHE || '{"roots": []}');
const PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname'];

/** The files of the projects that tests make are left to Node and Jest. */
const isShared = file => roots.some(root => file?.startsWith(root));

/** A cached script has no callback for import(), and neither has a function that it makes from a string. */
function isCacheable(text) {
  if (/\bFunction\(.*\bimport\(/.test(text)) return false;
  try {
    // The marker is a syntax error, except inside a string or a comment.
    new vm.Script(text.replace(/\bimport\s*\(/g, 'import#('));
    return true;
  } catch {
    return false;
  }
}

/** For each cache file that is missing, how to make its content. */
const missed = new Map();

function readIfThere(file) {
  try {
    const descriptor = openSync(file, 'r');
    const bytes = Buffer.allocUnsafe(fstatSync(descriptor).size);
    const length = readSync(descriptor, bytes, 0, bytes.length, 0);
    closeSync(descriptor);
    return length === bytes.length ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** Returns undefined for a source that cannot be cached. */
function compile(source, parameters, filename, context) {
  const text = `(function (${parameters}) {\n${source.replace(/^#!/, '//')}\n})`;
  // Jest and Node give a module the same parameters in different orders, so the length alone does not tell them apart.
  const file = `${folder}/${parameters[0]}${text.length}${filename.slice(-180).replace(/[^\w.-]/g, '+')}`;
  const cachedData = readIfThere(file);
  // An empty file records that the source cannot be cached.
  if (cachedData?.length === 0) return undefined;
  if (!cachedData && !isCacheable(text)) return void missed.set(file, () => '');
  const script = new vm.Script(text, {filename, lineOffset: -1, cachedData});
  if (!cachedData || script.cachedDataRejected) missed.set(file, () => script.createCachedData());
  return context ? script.runInContext(context) : script.runInThisContext();
}

const {_compile} = Module.prototype;
Module.prototype._compile = function (source, filename, format) {
  const wrapper = format !== 'module' && isShared(filename) && compile(source, PARAMETERS, filename);
  if (!wrapper) return _compile.call(this, source, filename, format);
  const resolve = (request, options) => Module._resolveFilename(request, this, false, options);
  resolve.paths = request => Module._resolveLookupPaths(request, this);
  const members = {resolve, main: process.mainModule, extensions: Module._extensions, cache: Module._cache};
  const ownRequire = Object.assign(request => this.require(request), members);
  return wrapper.call(this.exports, this.exports, ownRequire, this, filename, path.dirname(filename));
};

// Where one shared module finds another is the same in every process.
const RESOLVED_FILE = `${folder}/resolved.json`;
const resolved = JSON.parse(readIfThere(RESOLVED_FILE) ?? '{}');
const {_resolveFilename} = Module;
Module._resolveFilename = function (request, parent, isMain, options) {
  if (options || !isShared(parent?.filename)) {
    return _resolveFilename.call(this, request, parent, isMain, options);
  }
  const known = (resolved[parent.path] ??= {});
  if (Object.hasOwn(known, request)) return known[request];
  const file = _resolveFilename.call(this, request, parent, isMain);
  // An absolute request may lead through a link in a project.
  if (isShared(file) && (!path.isAbsolute(request) || request === file)) {
    known[request] = file;
    missed.set(RESOLVED_FILE, () => JSON.stringify(resolved));
  }
  return file;
};

// Jest compiles its own modules again for each test file's sandbox.
const {compileFunction} = vm;
vm.compileFunction = (source, parameters, options) =>
  (isShared(options?.filename) && compile(source, parameters, options.filename, options.parsingContext)) ||
  compileFunction(source, parameters, options);

// Saved at the end, when the functions that were called have been compiled too.
process.on('exit', () => {
  try {
    for (const [file, content] of missed) {
      const temporary = `${file}.${process.pid}`;
      const bytes = Buffer.from(content());
      const descriptor = openSync(temporary, 'wx');
      const length = writeSync(descriptor, bytes);
      closeSync(descriptor);
      if (length === bytes.length) renameSync(temporary, file);
    }
  } catch {
    // Some tests break the file system on purpose. Another process will fill the gap.
  }
});
