import {readFileSync} from 'node:fs';
import type {Test, TestResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import {remember} from '../../base/records';
import {FILE_PHASES, type TestFile} from '../../model/testFile';
import {wholeEnd} from '../../model/time';
import {fileLabel} from '../../wording/format';
import {identify} from '../identify';
import {hasFileMap} from '../internals/fileMap';
import {areRunTimes} from '../results/reconcile';
import {HangWatch} from './HangWatch';
import {splitIntoPhases, type Attempt, type ObservedTimes} from './splitIntoPhases';

const DOM = /jsdom|happy-dom/;
// A quicker one is no DOM that a file has asked for, so the file need not be read.
const SLOW_ENVIRONMENT_MS = 150;

function hasDom({path, context}: Test, environmentMs: number): boolean {
  try {
    const source =
      environmentMs >= SLOW_ENVIRONMENT_MS || DOM.test(context.config.testEnvironment)
        ? readFileSync(path, 'utf8')
        : '';
    return DOM.test(/@jest-environment\s+(\S+)/.exec(source)?.[1] ?? context.config.testEnvironment);
  } catch {
    return false;
  }
}

interface Running extends ObservedTimes {
  context: unknown;
  endWatch?: (ms: number) => void;
}

/** Follows the files that are running, and times them. */
export class RunClock {
  // Kept from before the tests, which may leave a fake clock behind.
  readonly now = Date.now;
  readonly #config: Config.GlobalConfig;
  readonly #hangWatch = new HangWatch();
  /** One file may run in several projects at once. */
  readonly #running = new Map<string, Running[]>();
  readonly #cwd = process.cwd();
  #mostAtOnce = 1;
  #count = 0;
  #last?: TestFile;

  constructor(config: Config.GlobalConfig) {
    this.#config = config;
  }

  get runningPaths(): string[] {
    return [...this.#running.keys()].map(path => relativePath(this.#config.rootDir, path));
  }

  get workers(): number {
    return Math.min(this.#mostAtOnce, this.#config.maxWorkers || 1);
  }

  start(test: Test): void {
    const startTime = this.now();
    const phases = this.#last?.timing?.phases;
    // After our hook, Jest merges the last file's coverage. In band, nothing else goes on meanwhile.
    if (this.#last && phases && this.workers === 1 && this.#count === 0) {
      const phase = FILE_PHASES.findLast(name => phases[name] !== null) ?? 'handover';
      phases[phase] = (phases[phase] ?? 0) + Math.max(0, startTime - wholeEnd(this.#last));
    }
    this.#mostAtOnce = Math.max(this.#mostAtOnce, ++this.#count);
    // Results that are only replayed to the reporter have no file map, and cannot hang.
    const endWatch = hasFileMap(test.context)
      ? this.#hangWatch.start(fileLabel(identify(test, this.#cwd)), startTime)
      : undefined;
    remember(this.#running, test.path, () => []).push({
      startTime,
      attempts: [],
      context: test.context,
      endWatch,
    });
  }

  startAttempt(test: Test, attempt: Attempt): void {
    this.#sightingOf(test)?.attempts.push(attempt);
  }

  /** Gives the file its times. */
  end(test: Test, result: TestResult, file: TestFile, runStart: number): void {
    const endTime = this.now();
    const sighting = this.#sightingOf(test);
    Object.assign(file, {startTime: sighting?.startTime ?? endTime, endTime});
    if (sighting) {
      const others = this.#running.get(test.path)?.filter(other => other !== sighting) ?? [];
      if (others.length > 0) this.#running.set(test.path, others);
      else this.#running.delete(test.path);
      this.#count--;
      sighting.endWatch?.(endTime - sighting.startTime);
    }
    const [start, end] = [Number(result.perfStats?.start), Number(result.perfStats?.end)];
    const isTimed = areRunTimes(start, end, runStart, endTime);
    if (isTimed) Object.assign(file, {startTime: start, endTime: end});
    this.#last = file;
    // A runner that announces a file only when it has run leaves nothing to split.
    if (!sighting || (isTimed && start < sighting.startTime)) return;
    const phases = splitIntoPhases(result, sighting, endTime);
    file.timing = {
      start: sighting.startTime,
      phases,
      hasDom: hasDom(test, phases.environment ?? 0) || undefined,
    };
  }

  stop(): void {
    this.#hangWatch.stop();
  }

  #sightingOf({path, context}: Test): Running | undefined {
    const sightings = this.#running.get(path);
    return (
      (sightings && sightings.length > 1 && sightings.find(sighting => sighting.context === context)) ||
      sightings?.[0]
    );
  }
}
