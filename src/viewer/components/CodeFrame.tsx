import type {CodeExcerpt, CodeLine} from '../../failures/Failure';
import {formatPoint} from '../../failures/stack';
import type {SourcePoint} from '../../model/testFile';
import {printable} from '../../wording/plainText';
import {pathSpan} from '../../wording/text';
import type {Enhancements} from './Enhancements';
import {Pre} from './Pre';

export function PointLink({point, linkTo, text}: Enhancements & {point?: SourcePoint; text: string}) {
  const link = point && linkTo?.(pathSpan(point));
  return link ? <a href={link}>{printable(text)}</a> : <>{printable(text)}</>;
}

export function CodeFrame({
  excerpt: {point, lines},
  useColourer,
  linkTo,
}: Enhancements & {excerpt: CodeExcerpt}) {
  const colour = useColourer?.(point.path);
  const codeOf = ({line, code}: CodeLine) => {
    const part = (from: number, to = code.length) =>
      colour?.(line, from, to) ?? printable(code.slice(from, to));
    if (line !== point.line) return part(0);
    // The word at the error's column is highlighted. A caret below it would be misplaced when the line wraps.
    const start = Math.max(0, point.column - 1);
    const word = /^([\w$]+|.)/u.exec(code.slice(start))?.[0] ?? '';
    const end = start + word.length;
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
      <Pre>
        {lines.map(line => (
          <span class={line.line === point.line ? 'line culprit' : 'line'}>
            <span class="gutter">{line.gutter}</span>
            <span>
              {codeOf(line)}
              {'\n'}
            </span>
          </span>
        ))}
      </Pre>
    </figure>
  );
}
