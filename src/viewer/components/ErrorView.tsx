import {plural} from '../../base/text';
import {parseError, type ErrorSection, type StackFrame} from '../../failures/stack';
import type {SourcePoint} from '../../model/testFile';
import {cutEnd, printable, stripColours} from '../../wording/plainText';
import {AnsiText} from './AnsiText';
import {CodeFrame, PointLink, type Enhancements} from './CodeFrame';

/** Without a terminal, Jest leaves its diffs uncoloured. This adds the colours that it would have used. */
function Message({text}: {text: string}) {
  if (text.includes('\x1b[')) return <AnsiText text={text} />;
  const isDiff = /^- (Expected|Snapshot)/m.test(text);
  // In a diff, the lines that start with `-` or `+` are coloured. Otherwise, lines such as "Expected: 1" are.
  const lineToColour = isDiff ? /^([-+].*)$/m : /^((?:Expected|Received)\b.*:.*)$/m;
  // `split` puts the captured lines at the odd positions.
  const pieces = printable(text).split(lineToColour);
  // A line that starts with `-` or "Expected" is green. One that starts with `+` or "Received" is red.
  const colourOf = (line: string): string => (/^[-E]/.test(line) ? 'ansi-green' : 'ansi-red');
  return (
    <>{pieces.map((piece, i) => (i % 2 === 0 ? piece : <span class={colourOf(piece)}>{piece}</span>))}</>
  );
}

/** A stack trace in which consecutive library frames are folded into one line. */
function Stack({frames, linkTo}: Enhancements & {frames: StackFrame[]}) {
  const groups: {isUserCode: boolean; members: StackFrame[]}[] = [];
  for (const frame of frames) {
    const isUserCode = Boolean(frame.point);
    const last = groups.at(-1);
    if (last?.isUserCode === isUserCode) last.members.push(frame);
    else groups.push({isUserCode, members: [frame]});
  }
  return (
    <div class="stack">
      {groups.map(({isUserCode, members}) => {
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
        return isUserCode ? (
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
  const shortened = sections.slice(0, MAX_SECTIONS).map(({message, frames}) => {
    const lines = message.split('\n');
    const cut = lines.length > maxLines ? `\n… ${plural(lines.length - maxLines, 'more line')} cut` : '';
    return {
      message: cutEnd(lines.slice(0, maxLines).join('\n'), maxLines * CHARS_PER_LINE) + cut,
      frames: frames.slice(0, MAX_FRAMES),
    };
  });
  return sections.length > shortened.length
    ? [...shortened, {message: '… further causes cut', frames: []}]
    : shortened;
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
  // The message of a suite that failed to run may already have Jest's own code frame, with a line such as "> 12 |".
  const hasJestCodeFrame = point && new RegExp(`^ *> +${point.line} \\|`, 'm').test(stripColours(error));
  return (
    <div class="error">
      {sections.map(({message, frames}, i) => (
        <>
          {message && (
            <pre class="message">
              <Message text={message} />
            </pre>
          )}
          {i === 0 && point && source !== undefined && !hasJestCodeFrame && (
            <CodeFrame point={point} source={source} colour={colour} linkTo={linkTo} />
          )}
          {frames.length > 0 && <Stack frames={frames} linkTo={linkTo} />}
        </>
      ))}
    </div>
  );
}
