/** Makes names fit for a URL, and numbers those that repeat. */
export function distinctIds(names: readonly string[]): string[] {
  const countsById = new Map<string, number>();
  return names.map(name => {
    // A URL cannot hold half of a surrogate pair.
    let id = name.replace(/\p{Surrogate}/gu, '\ufffd');
    for (let count = countsById.get(id); count !== undefined; count = countsById.get(id)) {
      countsById.set(id, count + 1);
      id = `${id} #${count + 1}`;
    }
    countsById.set(id, 1);
    return id;
  });
}
