// What a shard file stores about each script when Jest's `coverageProvider` is `v8`. The member names are keys of that
// file format.

/** What `v8-to-istanbul` needs to know about the lines of a text. It stands in for the text itself. */
export interface LineLayout {
  /** The length of each line, without its line break. */
  lengths: number[];
  /** The indexes of the lines that end in `\r\n`. */
  crlf: number[];
  /** The indexes of the lines that a hint such as `c8 ignore next` excludes. */
  ignored: number[];
}

export interface SourceLayout extends LineLayout {
  /** The path of the source file, relative to the script's folder. */
  path: string;
  /**
   * True when `v8-to-istanbul` does not find this source under the name that the source map resolves to. It then gives
   * the source's ranges to the first source, and the merge has to do the same to match Jest.
   */
  misnamed?: boolean;
}

/**
 * All that the conversion to Istanbul's format needs besides the ranges. It has no source text and no absolute path.
 */
export interface ScriptCode {
  /** The length of the code that Jest puts in front of the module, which V8's offsets include. */
  wrapperLength: number;
  sources: SourceLayout[];
  /** The generated code and its source map's `mappings`. Absent if the script has no source map. */
  generated?: LineLayout & {mappings: string};
}

/** The summed counts of all the times that V8 reported a function with the very same ranges. */
export interface FunctionRanges {
  name: string;
  isBlockCoverage: boolean;
  /** The function's index among those with the same start and end offsets, such as the initializers of a class. */
  rank: number;
  /** How many of V8's reports were added up. */
  times: number;
  /** The start and end offsets of each range, in one flat list. */
  offsets: number[];
  /** The summed count of each range. */
  counts: number[];
}

export interface ScriptRanges {
  /** How many times V8 reported the script. */
  loads: number;
  functions: FunctionRanges[];
}

/** What one shard recorded of one script. A `null` means that the script ran there, but cannot be merged exactly. */
export interface V8Script {
  code: ScriptCode | null;
  ranges: ScriptRanges | null;
}
