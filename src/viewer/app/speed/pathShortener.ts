/** "a/b/c" ends with "c", "b/c" and "a/b/c". */
const endsOf = (path: string): string[] =>
  path.split('/').map((_, i, names) => names.slice(-1 - i).join('/'));

/** Returns a function that keeps only as many of a path's last names as tell it from the other paths. */
export function pathShortener(paths: readonly string[]): (path: string) => string {
  const counts = new Map<string, number>();
  for (const end of [...new Set(paths)].flatMap(endsOf)) counts.set(end, (counts.get(end) ?? 0) + 1);
  return path => endsOf(path).find(end => counts.get(end) === 1) ?? path;
}
