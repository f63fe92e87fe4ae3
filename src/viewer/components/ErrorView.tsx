import {plural} from '../../base/text';
import {parseError, type ErrorSection, type StackFrame} from '../../failures/stack';
import type {SourcePoint} from '../../model/testFile';
import {cutEnd, printable, stripColours} from '../../wording/plainText';
import {AnsiText} from './AnsiText';
import {CodeFrame, PointLink, type Enhancements} from './CodeFrame';

/** Without a terminal, Jest leaves its diffs uncoloured. These are the colours that it would have used. */
function Message({text}: {text: string}) {
  if (text.includes('\x1b[')) return <AnsiText text={text} />;
  const isDiff = /^- (Expected|Snapshot)/m.test(text);
  const pieces = printable(text).split(isDiff ? /^([-+].*)$/m : /^((?:Expected|Received)\b.*:.*)$/m);
  return (
    <>
      {pieces.map((piece, i) =>
        i % 2 === 0 ? piece : <span class={/^[-E]/.test(piece) ? 'ansi-green' : 'ansi-red'}>{piece}</span>,
      )}
    </>
  );
}

/** Each stretch of library frames is folded into one line. */
function Stack({frames, linkTo}: Enhancements & {frames: StackFrame[]}) {
  const stretches: {own: boolean; members: StackFrame[]}[] = [];
  for (const frame of frames) {
    const last = stretches.at(-1);
    if (last?.own === Boolean(frame.point)) last.members.push(frame);
    else stretches.push({own: Boolean(frame.point), members: [frame]});
  }
  return (
    <div class="stack">
      {stretches.map(({own, members}) => {
        const lines = (
          <pre>
            {members.map((frame, i) => (
              <>
                {i > 0 && '\n'}
                <PointLink {...frame} linkTo={linkTo} />
              </>
            ))}
          </pre>
        );
        return own ? (
          lines
        ) : (
          <details>
            <summary>{plural(members.length, 'library frame')}</summary>
            {lines}
          </details>
        );
      })}
    </div>
  );
}

const CHARS_PER_LINE = 200;
const MAX_SECTIONS = 5;
const MAX_FRAMES = 50;

function shorten(sections: ErrorSection[], maxLines: number): ErrorSection[] {
  const short = sections.slice(0, MAX_SECTIONS).map(({message, frames}) => {
    const lines = message.split('\n');
    const cut = lines.length > maxLines ? `\n… ${plural(lines.length - maxLines, 'more line')} cut` : '';
    return {
      message: cutEnd(lines.slice(0, maxLines).join('\n'), maxLines * CHARS_PER_LINE) + cut,
      frames: frames.slice(0, MAX_FRAMES),
    };
  });
  return sections.length > short.length ? [...short, {message: '… further causes cut', frames: []}] : short;
}

interface Props extends Enhancements {
  error: string;
  /** Where to take the code frame from, and the text of that file. */
  point?: SourcePoint;
  source?: string;
  /** Shows only the start of each message. */
  maxLines?: number;
}

export function ErrorView({error, point, source, maxLines, colour, linkTo}: Props) {
  const sections = maxLines ? shorten(parseError(error), maxLines) : parseError(error);
  // The message of a suite that failed to run may come with Jest's own code frame for that line.
  const framed = point && new RegExp(`^ *> +${point.line} \\|`, 'm').test(stripColours(error));
  return (
    <div class="error">
      {sections.map(({message, frames}, i) => (
        <>
          {message && (
            <pre class="message">
              <Message text={message} />
            </pre>
          )}
          {i === 0 && point && source !== undefined && !framed && (
            <CodeFrame point={point} source={source} colour={colour} linkTo={linkTo} />
          )}
          {frames.length > 0 && <Stack frames={frames} linkTo={linkTo} />}
        </>
      ))}
    </div>
  );
}
