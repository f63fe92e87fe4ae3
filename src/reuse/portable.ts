// Stored inputs name no place on this machine where they can help it, so that they can mean the same in another checkout.
import {sep} from '../io/realFs';

// TypeScript writes `/` on Windows too.
const SEPARATOR = sep === '/' ? '/' : /[\\/]/;

/** The one way in which a path goes into the store or into a fingerprint. Both paths are absolute and normalized. */
export function portablePath(root: string, path: string): string {
  const [from = [], to = []] = [root, path].map(each => each.split(SEPARATOR).filter(Boolean));
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const isOnOtherDrive = shared === 0 && sep !== '/';
  return isOnOtherDrive ? path : '../'.repeat(from.length - shared) + to.slice(shared).join('/');
}
