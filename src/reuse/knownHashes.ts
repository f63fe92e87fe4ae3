// Most inputs are files of packages, which never change. Their hashes are kept between processes, as git's index does it.
import {forEachPiece} from '../io/readInPieces';
import {join, readBytes} from '../io/realFs';
import {writeWhole} from '../io/writeWhole';
import {createHash, HASH_LENGTH, shortDigestOf, shortHash} from './Input';

// Taken before any test can fake it.
const {now} = Date;

/** A file that has just been written may be written again within the same tick of the file system's clock. */
const SETTLED_AFTER_MS = 2000;
const MAX_KEPT = 100_000;

interface Known {
  signature: string;
  hash: string;
  isSettled: boolean;
}

const knownByPath = new Map<string, Known>();
const loadedFiles = new Set<string>();
let hasNew = false;

const fileIn = (cacheDirectory: string): string => join(cacheDirectory, 'jest-debrief-hashes');

/** `signature` differs after any change of the file, and has the time of its last change as its fourth word. */
export function hashOfFile(path: string, signature: string): string {
  const known = knownByPath.get(path);
  if (known?.signature === signature) return known.hash;
  const isSettled = now() - Number(signature.split(' ')[3]) > SETTLED_AFTER_MS;
  const hash = createHash('sha1');
  forEachPiece(path, piece => hash.update(piece));
  const fresh = {signature, hash: shortDigestOf(hash), isSettled};
  knownByPath.set(path, fresh);
  hasNew ||= isSettled;
  return fresh.hash;
}

export function loadKnownHashes(cacheDirectory: string): void {
  if (loadedFiles.has(cacheDirectory)) return;
  loadedFiles.add(cacheDirectory);
  try {
    const text = readBytes(fileIn(cacheDirectory)).toString();
    const body = text.slice(HASH_LENGTH);
    if (!text.startsWith(shortHash(body))) return;
    for (const [path, signature, hash] of JSON.parse(body) as [string, string, string][]) {
      if (!knownByPath.has(path)) knownByPath.set(path, {signature, hash, isSettled: true});
    }
  } catch {
    // The files are hashed again.
  }
}

/** It may throw, as on a full disk. */
export function saveKnownHashes(cacheDirectory: string): void {
  if (!hasNew) return;
  const settled = [...knownByPath].filter(([, {isSettled}]) => isSettled).slice(-MAX_KEPT);
  const body = JSON.stringify(settled.map(([path, {signature, hash}]) => [path, signature, hash]));
  writeWhole(fileIn(cacheDirectory), shortHash(body) + body);
}
