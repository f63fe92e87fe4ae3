import CovLine from 'v8-to-istanbul/lib/line';
import CovSource from 'v8-to-istanbul/lib/source';
import type {LineLayout} from './script';

export function lineLayoutOf(text: string): LineLayout {
  const layout: LineLayout = {lengths: [], crlf: [], ignored: []};
  // The 0 is the length of the code that Jest puts in front of a module. The layout describes the text alone.
  new CovSource(text, 0).lines.forEach(({startCol, endCol, ignore}, index) => {
    layout.lengths.push(endCol - startCol);
    if (text.startsWith('\r\n', endCol)) layout.crlf.push(index);
    if (ignore) layout.ignored.push(index);
  });
  return layout;
}

/**
 * Builds the `CovSource` that `v8-to-istanbul` would have made from the text of this layout. No text is built, so a
 * long line costs no memory.
 */
export function covSourceFromLayout(layout: LineLayout, wrapperLength: number): CovSource {
  const crlf = new Set(layout.crlf);
  const ignored = new Set(layout.ignored);
  const source = new CovSource('', wrapperLength);
  let startOffset = 0;
  source.lines = layout.lengths.map((length, index) => {
    const line = new CovLine(index + 1, startOffset, '');
    line.endCol = startOffset + length;
    line.ignore = ignored.has(index);
    source.eof = line.endCol;
    const lineBreakLength = crlf.has(index) ? 2 : 1;
    startOffset = line.endCol + lineBreakLength;
    return line;
  });
  return source;
}
