import type {TestHistory, RunHistory} from '../model/history';
import type {TestCase, TestFile} from '../model/testFile';
import {median, sumOf, wholeMs} from '../model/time';
import type {RecordedRun} from './historyFile';
import {timeOfMark} from './resultCodes';

const MIN_SAMPLES = 3;
const TIMES_THE_USUAL = 2.5;
const TIMES_THE_WORST = 1.5;
const MIN_GAIN_MS = {test: 300, file: 1500};
/** Below this, a time says little about the machine. */
const TELLING_MS = 20;
const SAMPLES_PER_FILE = 5;

interface Suspect {
  subject: TestFile | TestCase;
  ms: number;
  usualMs: number;
  worstMs: number;
}

/** Finds what is well above its usual time, after allowing for the machine being slower as a whole. */
export class SlowerFinder {
  /** For each earlier run, whether its times compare with this one's. */
  readonly #comparable: boolean[];
  readonly #ratios: number[] = [];
  readonly #files: {file?: Suspect; tests: Suspect[]}[] = [];

  constructor(runs: readonly RecordedRun[]) {
    const isCovered = runs.map(run => run.coverage !== undefined);
    this.#comparable = isCovered.slice(0, -1).map(covered => covered === isCovered.at(-1));
  }

  add(file: TestFile, fileMarks: string, testMarks: readonly string[]): void {
    const measure = (subject: TestFile | TestCase, marks: string, ms: number): Suspect | undefined => {
      if (!timeOfMark(marks.slice(-1))) return undefined;
      const times: number[] = [];
      this.#comparable.forEach((isComparable, i) => {
        const time = isComparable && timeOfMark(marks.charAt(i));
        if (time) times.push(time);
      });
      return times.length >= MIN_SAMPLES
        ? {subject, ms, usualMs: median(times) ?? 0, worstMs: Math.max(...times)}
        : undefined;
    };
    const tests: Suspect[] = [];
    file.tests.forEach((test, i) => {
      const ms = test.durationMs ?? 0;
      const suspect =
        ms >= (tests.length < SAMPLES_PER_FILE ? TELLING_MS : MIN_GAIN_MS.test) &&
        measure(test, testMarks[i] ?? '', ms);
      if (suspect) tests.push(suspect);
    });
    for (const {ms, usualMs} of tests) if (usualMs >= TELLING_MS) this.#ratios.push(ms / usualMs);

    // A file's time outside its tests speaks for the machine even where one test has become slow.
    const whole = measure(file, fileMarks, wholeMs(file));
    const outside = (time: 'ms' | 'usualMs'): number =>
      (whole?.[time] ?? 0) - sumOf(tests, test => test[time]);
    if (outside('usualMs') >= TELLING_MS) this.#ratios.push(outside('ms') / outside('usualMs'));
    this.#files.push({file: whole, tests});
  }

  /** Sets `usualMs`. A file is named only if none of its tests is. */
  finish(pasts: RunHistory['of']): void {
    const machine = Math.max(1, this.#ratios.sort((a, b) => a - b)[(this.#ratios.length - 1) >> 1] ?? 1);
    const isSlower = ({ms, usualMs, worstMs}: Suspect, minGainMs: number): boolean =>
      ms / machine >= Math.max(TIMES_THE_USUAL * usualMs, TIMES_THE_WORST * worstMs, usualMs + minGainMs);
    for (const {file, tests} of this.#files) {
      const slower = tests.filter(test => isSlower(test, MIN_GAIN_MS.test));
      if (file && slower.length === 0 && isSlower(file, MIN_GAIN_MS.file)) slower.push(file);
      for (const {subject, usualMs} of slower) {
        pasts.set(subject, {...(pasts.get(subject) as TestHistory), usualMs: Math.round(usualMs)});
      }
    }
  }
}
