/** Jest loads reporters and every file's environment through this, so they are all its children. */
const JESTS_LOADER = /[\\/]jest-util[\\/]build[\\/]/;

/** Modules that Node itself has loaded, with all that they have required. Throws for one that it has not. */
export function withAllLoaded(files: string[]): Set<NodeJS.Module> {
  const modules = new Set<NodeJS.Module>();
  for (const file of files) {
    const module = require.cache[file];
    if (!module) throw new Error(`${file} is an ES module, whose imports cannot be tracked`);
    modules.add(module);
  }
  for (const module of modules) {
    if (!JESTS_LOADER.test(module.filename)) module.children.forEach(child => modules.add(child));
  }
  return modules;
}
