import type {FileCoverage} from '../../model/coverage';
import {idsOf} from '../idsOf';

// Compilers name their helpers so, and those run while a module loads.
const COMPILER_HELPER = /^(__[a-z]|_(interop|export|getRequireWildcard|define_?property))/i;

export const isCompilerHelper = (name = ''): boolean => COMPILER_HELPER.test(name);

/** The ids of the functions whose running says that a module was used. One that is invoked where it stands, as an enum's is, does not. */
export function callableFunctions({statementMap = {}, fnMap = {}, f}: FileCoverage): (number | string)[] {
  return idsOf(f).filter(id => {
    const {name, decl, loc} = fnMap[id] ?? {};
    // What is invoked where it stands has run once the module is loaded, so the others need no search.
    if (!f[id] || !decl || !loc || !name?.startsWith('(anonymous')) return !isCompilerHelper(name);
    return !Object.values(statementMap).some(({start, end}) => {
      if (start.line !== decl.start.line) return false;
      const before = (decl.start.column ?? 0) - (start.column ?? 0);
      return (
        (before === 0 || before === 1) &&
        end.line === loc.end.line &&
        (end.column ?? 0) - (loc.end.column ?? 0) >= '()'.length
      );
    });
  });
}
