// These generators yield JSON in pieces, because a document may be longer than the longest string that the JavaScript
// engine allows.

const BATCH_CHARS = 1024 * 1024;

export function* arrayPieces<T>(items: Iterable<T>, toJson: (item: T) => string): Generator<string> {
  let separator = '';
  yield '[';
  for (const item of items) {
    yield `${separator}\n${toJson(item)}`;
    separator = ',';
  }
  yield ']';
}

export function* objectPieces<T>(
  members: Iterable<readonly [string, T]>,
  toJson: (value: T, key: string) => string,
): Generator<string> {
  let separator = '';
  yield '{';
  for (const [key, value] of members) {
    yield `${separator}\n${JSON.stringify(key)}:${toJson(value, key)}`;
    separator = ',';
  }
  yield '}';
}

/** Joins small pieces into larger ones, so that fewer writes are needed. */
export function* batched(pieces: Iterable<string>): Generator<string> {
  let batch = '';
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH_CHARS) continue;
    yield batch;
    batch = '';
  }
  yield batch;
}
