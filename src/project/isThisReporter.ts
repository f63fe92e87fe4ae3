import {resolvePath} from '../base/paths';
import {nearestPackage, packageName} from './packages';

/**
 * True if a name in Jest's `reporters` means jest-debrief. It may be the package's name or any path into it.
 */
export function isThisReporter(name: unknown, rootDir: string): boolean {
  if (typeof name !== 'string') return false;
  if (/(^|[\\/])jest-debrief($|[\\/])/.test(name)) return true;
  const reporterPath = resolvePath(rootDir, name.replace(/^<rootDir>/, '.'));
  const packageFolder = nearestPackage(reporterPath);
  return packageFolder !== undefined && packageName(packageFolder) === 'jest-debrief';
}
