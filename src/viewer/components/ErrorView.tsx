import {plural} from '../../base/text';
import {messageWithoutRepeatedCode, quotesExcerpt} from '../../failures/briefFailure';
import type {CodeExcerpt} from '../../failures/Failure';
import {shortMessage} from '../../failures/shortMessage';
import {parseError, type ErrorSection, type StackFrame} from '../../failures/stack';
import {plainText, printable, stripColours} from '../../wording/plainText';
import {AnsiText} from './AnsiText';
import {CodeFrame, PointLink} from './CodeFrame';
import type {Enhancements} from './Enhancements';
import {Pre} from './Pre';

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
          <Pre>
            {members.map((frame, i) => (
              <>
                {i > 0 && '\n'}
                <PointLink {...frame} linkTo={linkTo} />
              </>
            ))}
          </Pre>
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
    const fits = message.length <= maxLines * CHARS_PER_LINE && message.split('\n').length <= maxLines;
    return {
      message: fits ? message : shortMessage([plainText(message)], maxLines).join('\n'),
      frames: frames.slice(0, MAX_FRAMES),
    };
  });
  return sections.length > shortened.length
    ? [...shortened, {message: '… further causes cut', frames: []}]
    : shortened;
}

interface Props extends Enhancements {
  error: string;
  code?: CodeExcerpt[];
  /** Cuts each message as the text summary does. */
  maxLines?: number;
}

export function ErrorView({error, code = [], maxLines, useColourer, linkTo}: Props) {
  const whole = parseError(error).map(section => ({
    ...section,
    message: messageWithoutRepeatedCode(section, code),
  }));
  const sections = maxLines ? shorten(whole, maxLines) : whole;
  const firstMessage = stripColours(sections[0]?.message ?? '').split('\n');
  const codeFrames = code
    .filter(excerpt => !quotesExcerpt(firstMessage, excerpt))
    .map(excerpt => <CodeFrame excerpt={excerpt} useColourer={useColourer} linkTo={linkTo} />);
  return (
    <div class="error">
      {sections.map(({message, frames}, i) => (
        <>
          {message && (
            <Pre class="message">
              <Message text={message} />
            </Pre>
          )}
          {i === 0 && codeFrames}
          {frames.length > 0 && <Stack frames={frames} linkTo={linkTo} />}
        </>
      ))}
    </div>
  );
}
