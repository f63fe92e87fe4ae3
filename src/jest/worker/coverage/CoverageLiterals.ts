import type {FileCoverage} from '../../../model/coverage';

/** The function through which a module gets its coverage entry, once `shorten` has removed the entry from its code. */
export const ENTRY_SOURCE = '__jestDebriefEntry__';

// This matches the code that Istanbul's instrumenter puts before the entry's object literal, from `function cov_x() {`
// to `var coverageData = `, and captures the hash. The literal ends at the first brace that is indented by two spaces.
const OPENING =
  /^function cov_\w+\(\) \{\n+ {2}var path = .*;\n+ {2}var hash = "(\w+)";\n+ {2}var global = new Function\("return this"\)\(\);\n+ {2}var gcv = "__coverage__";\n+ {2}var coverageData = (?=\{\n)/m;
const CLOSING = '\n  }';

// Taken before any test can stub it.
const {stringify} = JSON;

/**
 * An instrumented module begins with its coverage entry as an object literal, many times the size of its code,
 * which the V8 engine compiles again for each test file. This class compiles it once, and the module then gets the same
 * data from JSON.
 */
export class CoverageLiterals {
  readonly #jsonByHash = new Map<string, string>();

  /**
   * Replaces the literal with a call. Every line keeps its number, so source maps stay valid. Code without such a
   * literal is returned unchanged.
   */
  shorten(code: string, file: string): string {
    const opening = OPENING.exec(code);
    if (!opening) return code;
    const [openingText, hash = ''] = opening;
    const start = opening.index + openingText.length;
    const end = code.indexOf(CLOSING, start) + CLOSING.length;
    if (end < start || !code.startsWith(';\n', end)) return code;
    const literal = code.slice(start, end);
    const entry = evaluate(literal);
    if (entry?.hash !== hash || entry.path !== file) return code;
    this.#jsonByHash.set(hash, stringify(entry));
    const lineBreaks = '\n'.repeat(literal.split('\n').length - 1);
    return `${code.slice(0, start)}${ENTRY_SOURCE}(hash)${lineBreaks}${code.slice(end)}`;
  }

  /** The entry that a shortened module asks for. */
  jsonOf(hash: string): string {
    return this.#jsonByHash.get(hash) ?? '';
  }
}

function evaluate(literal: string): FileCoverage | undefined {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- code that Jest is about to run anyway
    return (new Function(`return ${literal}`) as () => FileCoverage)();
  } catch {
    return undefined;
  }
}
