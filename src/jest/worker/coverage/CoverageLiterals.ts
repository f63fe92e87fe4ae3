import {coverageHeaderOf} from '../../../coverage/coverageHeader';

/** The function through which a module gets its coverage entry, once `shorten` has removed the entry from its code. */
export const ENTRY_SOURCE = '__jestDebriefEntry__';

// Taken before any test can stub it.
const {stringify} = JSON;

/**
 * An instrumented module begins with its coverage entry as an object literal, many times the size of its code,
 * which the V8 engine compiles again for each test file. This class compiles it once, and the module then gets the same
 * data from JSON.
 */
export class CoverageLiterals {
  readonly #jsonByHash = new Map<string, string>();

  /** Replaces the literal with a call. Code without such a literal is returned unchanged. */
  shorten(code: string, file: string): string {
    const header = coverageHeaderOf(code);
    const entry = header?.readEntry();
    if (!header || entry?.hash !== header.hash || entry.path !== file) return code;
    this.#jsonByHash.set(header.hash, stringify(entry));
    return header.codeWith(`${ENTRY_SOURCE}(hash)`);
  }

  /** The entry that a shortened module asks for. */
  jsonOf(hash: string): string {
    return this.#jsonByHash.get(hash) ?? '';
  }
}
