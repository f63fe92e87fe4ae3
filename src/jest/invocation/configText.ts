import {readdirSync, readFileSync} from 'node:fs';
import path from 'node:path';
import {nearestPackage} from '../../project/packages';

/** The file, and the project's own modules that it has required. */
function withRequired(file: string, seen = new Set<string>()): string[] {
  if (seen.has(file) || file.includes('node_modules')) return [];
  seen.add(file);
  return [
    file,
    ...(require.cache[file]?.children.flatMap(child => withRequired(child.filename, seen)) ?? []),
  ];
}

/** The text of Jest's configuration files. Unlike the settings that result, it does not depend on variables or flags. */
export function configText(rootDir: string, configFile?: string): unknown[] {
  try {
    const folder = nearestPackage(process.cwd()) ?? rootDir;
    const files = configFile
      ? [path.resolve(rootDir, configFile)]
      : readdirSync(folder)
          .filter(name => /^(jest\.config\.\w+|package\.json)$/.test(name))
          .map(name => path.join(folder, name));
    return files
      .flatMap(file => withRequired(file))
      .map(file => {
        const text = readFileSync(file, 'utf8');
        return path.basename(file) === 'package.json' ? (JSON.parse(text) as {jest?: unknown}).jest : text;
      });
  } catch {
    return [];
  }
}
