// Istanbul's instrumenter starts a module with a function that holds its coverage entry as an object literal.
import type {FileCoverage} from '../model/coverage';

// This matches the code before the literal, from `function cov_x() {` to `var coverageData = `, and captures the function's name
// and the hash. The literal ends at the first brace that is indented by two spaces.
const OPENING =
  /^function (cov_\w+)\(\) \{\n+ {2}var path = .*;\n+ {2}var hash = "(\w+)";\n+ {2}var global = new Function\("return this"\)\(\);\n+ {2}var gcv = "__coverage__";\n+ {2}var coverageData = (?=\{\n)/m;
const CLOSING = '\n  }';

export interface CoverageHeader {
  /** Every counter in the module calls the function of this name. */
  name: string;
  hash: string;
  /** The entry, with no hits. Undefined if the literal is not plain data. */
  readEntry(): FileCoverage | undefined;
  /** The module's code with an expression in place of the literal. Every line keeps its number, so source maps stay valid. */
  codeWith(expression: string): string;
}

function evaluate(literal: string): FileCoverage | undefined {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- code that Jest would run anyway
    return (new Function(`return ${literal}`) as () => FileCoverage)();
  } catch {
    return undefined;
  }
}

/** Undefined for code that is not instrumented, or not laid out as Jest's Babel prints it. */
export function coverageHeaderOf(code: string): CoverageHeader | undefined {
  const opening = OPENING.exec(code);
  if (!opening) return undefined;
  const [openingText, name = '', hash = ''] = opening;
  const start = opening.index + openingText.length;
  const end = code.indexOf(CLOSING, start) + CLOSING.length;
  if (end < start || !code.startsWith(';\n', end)) return undefined;
  const literal = code.slice(start, end);
  return {
    name,
    hash,
    readEntry: () => evaluate(literal),
    codeWith: expression =>
      code.slice(0, start) + expression + '\n'.repeat(literal.split('\n').length - 1) + code.slice(end),
  };
}
