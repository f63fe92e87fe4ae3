import path from 'node:path';

/** Makes the path in an option absolute. As in Jest's configuration, it may start with `<rootDir>`. */
export function resolveOptionPath(rootDir: string, file: string): string {
  return path.resolve(rootDir, file.replace(/^<rootDir>[\\/]*/, ''));
}
