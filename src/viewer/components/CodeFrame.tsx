import type {ComponentChildren} from 'preact';
import {codeAround, linesOfSource} from '../../failures/codeFrame';
import {formatPoint} from '../../failures/stack';
import type {CodeLine} from '../../model/statistics';
import type {SourcePoint} from '../../model/testFile';
import {printable} from '../../wording/plainText';

/** What only the application can add to an error. */
export interface Enhancements {
  /** A part of a line, by its columns, with syntax colours. */
  colour?: (line: number, from: number, to: number) => ComponentChildren;
  linkTo?: (point: SourcePoint) => string | undefined;
}

export function PointLink({point, linkTo, text}: Enhancements & {point?: SourcePoint; text: string}) {
  const link = point && linkTo?.(point);
  return link ? <a href={link}>{printable(text)}</a> : <>{printable(text)}</>;
}

export function CodeFrame({
  point,
  source,
  colour,
  linkTo,
}: Enhancements & {point: SourcePoint; source: string}) {
  const lines = codeAround(linesOfSource(source), point.line);
  if (lines.length === 0) return null;
  const codeOf = ({line, code}: CodeLine) => {
    const part = (from: number, to = code.length) =>
      colour?.(line, from, to) ?? printable(code.slice(from, to));
    if (line !== point.line) return part(0);
    // The word is marked, which unlike a caret below it still works where the line wraps.
    const start = Math.max(0, point.column - 1);
    const end = start + (/^([\w$]+|.)/u.exec(code.slice(start))?.[0].length ?? 0);
    return (
      <>
        {part(0, start)}
        <mark>{printable(code.slice(start, end))}</mark>
        {part(end)}
      </>
    );
  };
  return (
    <figure class="code-frame">
      <figcaption>
        <PointLink point={point} linkTo={linkTo} text={formatPoint(point)} />
      </figcaption>
      <pre>
        {lines.map(line => (
          <span class={line.line === point.line ? 'line culprit' : 'line'}>
            <span class="gutter">{line.gutter}</span>
            <span>
              {codeOf(line)}
              {'\n'}
            </span>
          </span>
        ))}
      </pre>
    </figure>
  );
}
