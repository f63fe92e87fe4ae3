// Types for internal modules of Istanbul's packages. The public API of `istanbul-lib-source-maps` is asynchronous,
// which the synchronous `writeReports` cannot use. The modules are bundled, so they cannot change after the build.

declare module 'istanbul-lib-source-maps/lib/transformer' {
  export class SourceMapTransformer {
    constructor(
      finder: undefined,
      options: {getMapping: (map: unknown, location: object, file: string) => unknown},
    );
    processFile(entry: object, map: unknown, targetOf: (source: string) => unknown): boolean;
  }
}

declare module 'istanbul-lib-source-maps/lib/mapped' {
  export class MappedCoverage {
    constructor(path: string);
    data: object;
  }
}

declare module 'istanbul-lib-source-maps/lib/get-mapping' {
  export default function getMapping(map: unknown, location: object, file: string): unknown;
}

declare module '@istanbuljs/schema/default-exclude' {
  const globs: string[];
  export default globs;
}
