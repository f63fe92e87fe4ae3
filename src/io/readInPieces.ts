// Reading through one buffer that is used again, for the runner's many small files and few large ones.
import {closeSync, openSync, readBytes, readSync} from './realFs';

const PIECE_BYTES = 1 << 18;
let piece: Buffer | undefined;

/** For a file that no one is writing. A small one takes a single read, and its bytes last only until the next call. */
export function readBriefly(file: string): Buffer {
  piece ??= Buffer.allocUnsafe(PIECE_BYTES);
  const descriptor = openSync(file, 'r');
  try {
    const length = readSync(descriptor, piece, 0, PIECE_BYTES, null);
    return length < PIECE_BYTES ? piece.subarray(0, length) : readBytes(file);
  } finally {
    closeSync(descriptor);
  }
}

/** Reads a file of any size in bounded memory. Each piece is overwritten by the next. */
export function forEachPiece(file: string, onPiece: (bytes: Buffer) => unknown): void {
  piece ??= Buffer.allocUnsafe(PIECE_BYTES);
  const descriptor = openSync(file, 'r');
  try {
    for (;;) {
      const length = readSync(descriptor, piece, 0, PIECE_BYTES, null);
      if (length === 0) return;
      onPiece(piece.subarray(0, length));
    }
  } finally {
    closeSync(descriptor);
  }
}
