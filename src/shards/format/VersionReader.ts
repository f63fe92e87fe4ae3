import type {JsonReader} from '../../io/json/JsonReader';

/** A shard file that is being read. */
export interface OpenShard {
  file: string;
  json: JsonReader;
  /** The remaining keys of the document. */
  keys: AsyncGenerator<string>;
  /** Turns a path in the shard file into the path that the merged run uses. */
  placePath: (path: string) => string;
}

export interface CoverageAndSources {
  /** Each source file's coverage entry, by path. The entries have not been validated yet. */
  entries: Map<string, unknown>;
  sources: Map<string, string>;
  /**
   * Adds the entries that were held back because an earlier shard had the same location maps. Call it only after
   * `entries` has been validated.
   */
  addRepeats: () => void;
}

/** Reads the part of a shard file that differs by version: from the end of `testFiles` to the end of `sources`. */
export interface VersionReader {
  read(shard: OpenShard): Promise<CoverageAndSources>;
}
