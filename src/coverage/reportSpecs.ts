// These public types are kept out of `writeIstanbulReports.ts`, because the declarations of that file refer to the
// types of `istanbul-lib-report`, which users do not have installed.

/** The name of a reporter from `istanbul-reports`, alone or with its options. */
export type CoverageReporterSpec = string | readonly [name: string, options: Record<string, unknown>];

export interface WriteReportsOptions {
  /** The folder to write to. Default: `coverage`. */
  dir?: string;
  /** Returns a covered file's text, for the HTML reporters. Default: read it from disk. */
  sourceFinder?: (path: string) => string;
}
