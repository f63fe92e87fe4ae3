// An outline describes the code that Jest runs for a module, function by function. It has no positions in its hashes, and no code.

/** A module's top level, or what a function does once its counter has gone up. */
export interface Body {
  /** Stands for the code, apart from comments, layout, the numbers of the counters and the `inner` bodies. */
  hash: string;
  /** Istanbul's counters in their order in the code, such as `s3`, `f1` or `b2.0`. */
  counters: string[];
  /** In their order, the places in the source at which a stack may show a call, as `line:column`. Unknown ones are empty. */
  calls: string[];
  inner: FunctionBody[];
  origin?: Origin;
}

/** Where a body starts in the source. It serves only to name the function, and only if its own lines were edited. */
export interface Origin {
  line: number;
  column: number;
  linesHash: string;
}

export interface FunctionBody extends Body {
  /** The key of the function's counter. */
  id: string;
}

export interface Outline extends Body {
  /** What Jest has told the transformer that it supports, such as `supportsStaticESM`. */
  syntax: Record<string, boolean>;
  /** True if the hash stands for all of the code, so that there is nothing else. */
  isWhole: boolean;
}

/** The same code in two versions of a module. */
export type Pair = readonly [before: Body, after: Body];

/** The items at equal positions of one list of each pair. */
export const matchedIn = (pairs: readonly Pair[], list: 'counters' | 'calls'): [string, string][] =>
  pairs.flatMap(([before, after]) =>
    before[list].map((item, i): [string, string] => [item, after[list][i] ?? '']),
  );
