// `withDebrief` cannot see a project that is given by its path, and must print nothing. So it tells the reporter what it has tried
// to set up, and the reporter checks that against the projects as Jest has resolved them.
import type {Config} from '@jest/types';

/** The setup file is always wanted. */
export interface WantedLines {
  runner: boolean;
  sequencer: boolean;
}

const KEY = Symbol.for('jest-debrief.wantedLines');

export const withWantedLines = (options: object, wanted: WantedLines): object =>
  Object.defineProperty({...options}, KEY, {value: wanted});

/** Undefined unless the configuration comes from `withDebrief`. */
export const wantedLinesOf = ({reporters = []}: Config.GlobalConfig): WantedLines | undefined =>
  reporters.map(([, options]) => Reflect.get(Object(options), KEY) as WantedLines | undefined).find(Boolean);
