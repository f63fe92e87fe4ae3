import type {FileCoverage, Location} from '../../model/coverage';
import {counterIdsOf, type CounterId} from '../counterIdsOf';

// Compilers add helpers such as `__importDefault` and `_interopRequireDefault`, which run while a module loads. The
// pattern matches `__` followed by a letter, and names like `_interop…`, `_export` or `_defineProperty`.
const COMPILER_HELPER_NAME = /^(__[a-z]|_(interop|export(_?star)?$|getRequireWildcard|define_?property))/i;

export const isCompilerHelper = (name = ''): boolean => COMPILER_HELPER_NAME.test(name);

/**
 * Whether a statement looks like `(function () {})()` around a function: it starts at the function or one character
 * before it, and goes on after the function's body for long enough to hold a call.
 */
function invokesImmediately(statement: Location, declaration: Location, body: Location): boolean {
  if (statement.start.line !== declaration.start.line || statement.end.line !== body.end.line) return false;
  const columnsBefore = (declaration.start.column ?? 0) - (statement.start.column ?? 0);
  const columnsAfter = (statement.end.column ?? 0) - (body.end.column ?? 0);
  return (columnsBefore === 0 || columnsBefore === 1) && columnsAfter >= '()'.length;
}

/**
 * The ids of the functions that count as a use of the module when they run. Compiler helpers and immediately invoked
 * functions, such as the one that a TypeScript enum compiles to, are left out, because loading the module runs them.
 */
export function callableFunctions({statementMap = {}, fnMap = {}, f}: FileCoverage): CounterId[] {
  return counterIdsOf(f).filter(id => {
    const {name, decl, loc} = fnMap[id] ?? {};
    // Istanbul calls functions without a name `(anonymous_0)`, `(anonymous_1)` and so on.
    const isAnonymous = name?.startsWith('(anonymous');
    // A function without hits did not run when the module loaded, so the search of the statements is skipped for it.
    if (!f[id] || !isAnonymous || !decl || !loc) return !isCompilerHelper(name);
    return !Object.values(statementMap).some(statement => invokesImmediately(statement, decl, loc));
  });
}
