import {dirname, join, readBytes} from '../io/realFs';
import {statsOf} from './fingerprints';

/** The `package.json` that says how a module's imports are resolved. Node reads it natively. */
export function packageFileOf(module: string): string | undefined {
  for (let path = module; dirname(path) !== path; path = dirname(path)) {
    const file = join(dirname(path), 'package.json');
    if (statsOf(file)) return file;
  }
  return undefined;
}

/** The name of the package that a file belongs to, if that has one. */
export function packageNameOf(file: string): string | undefined {
  try {
    return (JSON.parse(readBytes(packageFileOf(file) ?? '').toString()) as {name?: string}).name;
  } catch {
    return undefined;
  }
}

const PLATFORM_SUFFIX = /-(linux|linuxmusl|darwin|win32|freebsd|android)-[\w-]+$/;

/** An add-on often comes in a package for each platform. This gives the name that they share. */
export const packageOfAddOn = (file: string): string | undefined =>
  packageNameOf(file)?.replace(PLATFORM_SUFFIX, '');
