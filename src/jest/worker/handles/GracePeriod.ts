// What ends within a second of its test file is no leak, and what the file opens in that second may be one. Waiting would slow
// the run, and could change when a late error strikes. So the process goes on with its next files, and looks again from time to time.
import timers from 'node:timers';

// Taken before any test can fake them.
const {clearInterval, setInterval} = timers;

export const GRACE_MS = 1000;
const TICK_MS = 50;
/** A loop may be between two of its timers just when the time is over. */
export const MAX_TICKS_OVER = 4;

/** Looks at one test file. It returns true once that needs no further look, at the latest `MAX_TICKS_OVER` below 0. */
type Look = (ticksLeft: number) => boolean;

// Ticks are counted, and not time: while another file keeps the process busy, nothing can close.
const ticksLeftByLook = new Map<Look, number>();
let ticker: NodeJS.Timeout | undefined;

function tick(): void {
  for (const [look, ticksLeft] of ticksLeftByLook) {
    if (look(ticksLeft)) ticksLeftByLook.delete(look);
    else ticksLeftByLook.set(look, ticksLeft - 1);
  }
  if (ticksLeftByLook.size > 0) return;
  clearInterval(ticker);
  process.off('exit', tick);
}

export const isAnyFileInGracePeriod = (): boolean => ticksLeftByLook.size > 0;

export function startGracePeriod(look: Look): void {
  if (ticksLeftByLook.size === 0) {
    ticker = setInterval(tick, TICK_MS).unref();
    // A worker ends by itself as soon as the last handle has closed.
    process.on('exit', tick);
  }
  ticksLeftByLook.set(look, GRACE_MS / TICK_MS);
}
