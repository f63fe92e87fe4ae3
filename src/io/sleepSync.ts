/** Blocks the thread, for code that has to wait but cannot be asynchronous. */
export function sleepSync(durationMs: number): void {
  const neverChanged = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  Atomics.wait(neverChanged, 0, 0, durationMs);
}
