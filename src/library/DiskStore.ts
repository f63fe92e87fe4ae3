import {createHash} from 'node:crypto';
import {mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import path from 'node:path';
import {errorMessage} from '../base/text';
import type {Variant} from '../coverage/merge/variants';
import {renameWithRetries} from '../io/renameWithRetries';
import {temporaryPathIn} from '../io/temporaryPath';

const VERSION = 1;
const RECORD_NAME = /^[\da-f]{64}\.json$/;

interface StoredRecord {
  version: number;
  key: string;
  variants: Variant[];
}

function readRecord(file: string): StoredRecord {
  try {
    const record = JSON.parse(readFileSync(file, 'utf8')) as StoredRecord;
    if (record.version !== VERSION) {
      throw new Error(`its format version is ${record.version}, and this release reads ${VERSION}`);
    }
    return record;
  } catch (error) {
    throw new Error(`Cannot read the stored coverage in ${file}: ${errorMessage(error)}`, {cause: error});
  }
}

/** One file per key; only the keys are in memory. A given folder is kept, and what it already holds counts. */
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
      if (RECORD_NAME.test(name)) this.#keys.add(readRecord(path.join(this.#folder, name)).key);
    }
  }

  keys(): string[] {
    return [...this.#keys];
  }

  get(key: string): Variant[] | undefined {
    return this.#keys.has(key) ? readRecord(this.#fileOf(key)).variants : undefined;
  }

  set(key: string, variants: Variant[]): void {
    writeFileSync(
      this.#scratchFile,
      JSON.stringify({version: VERSION, key, variants} satisfies StoredRecord),
    );
    renameWithRetries(this.#scratchFile, this.#fileOf(key));
    this.#keys.add(key);
  }

  dispose(): void {
    this.#keys.clear();
    rmSync(this.#isTemporary ? this.#folder : this.#scratchFile, {recursive: true, force: true});
  }

  // A hash, because keys are paths that could point anywhere.
  #fileOf(key: string): string {
    return path.join(this.#folder, `${createHash('sha256').update(key).digest('hex')}.json`);
  }
}
