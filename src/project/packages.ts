import {existsSync, readFileSync} from 'node:fs';
import path from 'node:path';

/** Reads a folder's package.json. Returns an empty object if it is missing or invalid. */
export function readPackage(folder: string): Record<string, unknown> {
  try {
    const content: unknown = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
    return Object(content) as Record<string, unknown>;
  } catch {
    return {};
  }
}

export function packageName(folder: string): string | undefined {
  const {name} = readPackage(folder);
  return typeof name === 'string' ? name : undefined;
}

/** The nearest folder at or above this one that holds one of these names. */
export function findUp(folder: string, ...names: string[]): string | undefined {
  if (names.some(name => existsSync(path.join(folder, name)))) return folder;
  const parent = path.dirname(folder);
  return parent === folder ? undefined : findUp(parent, ...names);
}

export const nearestPackage = (folder: string): string | undefined => findUp(folder, 'package.json');

export function isVersionAtLeast(version: string, major: number, minor = 0): boolean {
  const [actualMajor = 0, actualMinor = 0] = version.split('.').map(Number);
  return actualMajor > major || (actualMajor === major && actualMinor >= minor);
}
