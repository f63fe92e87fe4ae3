import type {Config} from '@jest/types';

// Jest accepts --test-match as another spelling of --testMatch.
const camelCase = (flag: string): string =>
  flag.replace(/(?<=\w)-(\w)/g, (_, letter: string) => letter.toUpperCase());

export interface Flag {
  /** In camel case. */
  name: string;
  /** The name as it was typed. */
  spelling: string;
  values: string[];
  /** The value was given after `=`. */
  isJoined: boolean;
}

/** Each flag with all the words that follow it. The caller must know how many of those are values, and not test paths. */
export function flagsOf(args: readonly string[]): Flag[] {
  const flags: Flag[] = [];
  for (const arg of args) {
    const last = flags.at(-1);
    if (arg.startsWith('-')) {
      const [name = '', ...value] = arg.split('=');
      flags.push({
        name: camelCase(name),
        spelling: name,
        values: value.length > 0 ? [value.join('=')] : [],
        isJoined: value.length > 0,
      });
    } else if (last && !last.isJoined) {
      last.values.push(arg);
    }
  }
  return flags;
}

/** The values that follow any of `names`, as `--flag=value` or `--flag value…`. */
export const flagValues = (args: readonly string[], ...names: string[]): string[] =>
  flagsOf(args).flatMap(({name, values}) => (names.includes(name) ? values : []));

/** The process was started with Jest's own command, so its arguments are Jest's. */
export const argsAreJests = (args: readonly string[]): boolean => /(^|[\\/])jest(\.js)?$/.test(args[1] ?? '');

export function testPathPatterns(config: Config.GlobalConfig): string[] {
  // Up to Jest 29, the patterns are joined into one string.
  const {testPathPattern, testPathPatterns} = config as {
    testPathPattern?: string;
    testPathPatterns?: {patterns?: string[]};
  };
  return testPathPatterns?.patterns ?? (testPathPattern ? [testPathPattern] : []);
}
