// Types for internal modules of `v8-to-istanbul`. Its public `load` method needs the source text and reads the files
// that are listed in a source map, while these parts need neither. They are bundled, so they cannot change after the
// build.

declare module 'v8-to-istanbul/lib/line' {
  export default class CovLine {
    constructor(line: number, startCol: number, text: string);
    startCol: number;
    endCol: number;
    ignore: boolean;
  }
}

declare module 'v8-to-istanbul/lib/source' {
  export default class CovSource {
    constructor(text: string, wrapperLength: number);
    lines: import('v8-to-istanbul/lib/line').default[];
    eof: number;
  }
}

declare module 'v8-to-istanbul/lib/v8-to-istanbul' {
  type CovSource = import('v8-to-istanbul/lib/source').default;

  export default class V8ToIstanbul<Entry> {
    constructor(path: string, wrapperLength: number);
    covSources: {source: CovSource; path: string}[];
    sourceTranspiled?: CovSource;
    sourceMap?: import('@jridgewell/trace-mapping').TraceMap;
    applyCoverage(functions: import('@bcoe/v8-coverage').FunctionCov[]): void;
    toIstanbul(): Record<string, Entry>;
  }
}

declare module 'convert-source-map' {
  export function fromSource(code: string): {sourcemap: unknown} | null;
  export function fromMapFileSource(
    code: string,
    read: (name: string) => string,
  ): {sourcemap: unknown} | null;
}
