/** A text of `count` lines, each made from its index. */
export const lines = (count, line) => Array.from({length: count}, (_, i) => line(i)).join('\n');
