// The conditions of this machine that an experiment can change.
import {availableParallelism} from 'node:os';
import {Worker} from 'node:worker_threads';

/** The first zone in which a day starts, and one of the last. Then two whose clocks change for the summer, on different days. */
const ZONES = ['Pacific/Kiritimati', 'Pacific/Pago_Pago', 'America/New_York', 'Europe/Berlin'];
/** With one, a test would still get half a core. */
const THREADS_PER_CORE = 3;

/** UTC is among them unless it is this machine's, because most CI runs there. */
export function otherTimeZones(): string[] {
  const year = new Date().getFullYear();
  const isUtc = [0, 6].every(month => new Date(year, month).getTimezoneOffset() === 0);
  const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
  return [...(isUtc ? [] : ['UTC']), ...ZONES.filter(zone => zone !== own)];
}

/** The load comes from threads, which cannot outlive this process. */
export async function withBusyCores<Result>(work: () => Promise<Result>): Promise<Result> {
  const threads = Array.from(
    {length: THREADS_PER_CORE * availableParallelism()},
    () => new Worker('for (;;);', {eval: true}),
  );
  try {
    return await work();
  } finally {
    await Promise.all(threads.map(thread => thread.terminate()));
  }
}
