import {createHash} from 'node:crypto';
import {mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import path from 'node:path';
import {errorMessage} from '../base/text';
import type {Variant} from '../coverage/merge/variants';
import {renameWithRetries} from '../io/renameWithRetries';
import {temporaryPathIn} from '../io/temporaryPath';

const FORMAT_VERSION = 1;
/** A record's file is named by the SHA-256 hash of its key, in hexadecimal. */
const RECORD_FILE_NAME = /^[\da-f]{64}\.json$/;

interface StoredRecord {
  version: number;
  key: string;
  variants: Variant[];
}

function readRecord(file: string): StoredRecord {
  try {
    const record = JSON.parse(readFileSync(file, 'utf8')) as StoredRecord;
    if (record.version !== FORMAT_VERSION) {
      throw new Error(`its format version is ${record.version}, and this release reads ${FORMAT_VERSION}`);
    }
    return record;
  } catch (error) {
    throw new Error(`Cannot read the stored coverage in ${file}: ${errorMessage(error)}`, {cause: error});
  }
}

/**
 * A `Store` that writes one file for each key, and keeps only the keys in memory. If the caller gives a folder,
 * `dispose` does not delete it, and the store starts with the records that are already in it.
 */
export class DiskStore {
  readonly #folder: string;
  readonly #isTemporary: boolean;
  readonly #scratchFile: string;
  readonly #keys = new Set<string>();

  constructor(folder?: string) {
    this.#isTemporary = folder === undefined;
    this.#folder = path.resolve(folder ?? mkdtempSync(path.join(tmpdir(), 'jest-debrief-')));
    this.#scratchFile = temporaryPathIn(this.#folder);
    for (const name of readdirSync(this.#folder)) {
      if (RECORD_FILE_NAME.test(name)) this.#keys.add(readRecord(path.join(this.#folder, name)).key);
    }
  }

  keys(): string[] {
    return [...this.#keys];
  }

  get(key: string): Variant[] | undefined {
    return this.#keys.has(key) ? readRecord(this.#fileOf(key)).variants : undefined;
  }

  set(key: string, variants: Variant[]): void {
    const record: StoredRecord = {version: FORMAT_VERSION, key, variants};
    writeFileSync(this.#scratchFile, JSON.stringify(record));
    renameWithRetries(this.#scratchFile, this.#fileOf(key));
    this.#keys.add(key);
  }

  dispose(): void {
    this.#keys.clear();
    rmSync(this.#isTemporary ? this.#folder : this.#scratchFile, {recursive: true, force: true});
  }

  /** The file is named by a hash, because a key is a path that could point outside the folder. */
  #fileOf(key: string): string {
    return path.join(this.#folder, `${createHash('sha256').update(key).digest('hex')}.json`);
  }
}
