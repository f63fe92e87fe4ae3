import Anser from 'anser';
import {printable} from '../../wording/plainText';

// eslint-disable-next-line no-control-regex -- an escape that is not a colour code is shown, not obeyed
const OTHER_ESCAPE = /\x1b(?!\[[\d;]*m)/g;
// This matches Anser's class names, such as `ansi-red` or `ansi-bright-red`, and captures the colour.
const NAMED_COLOUR = /^ansi-(?:bright-)?(red|green|yellow|blue|magenta|cyan)$/;

function classOf({fg, bg, decorations}: Anser.AnserJsonEntry): string | undefined {
  // Jest uses inverse video for the characters that differ. Anser reports that as a background colour (`bg`).
  const colour = (NAMED_COLOUR.exec(bg ?? '') ?? NAMED_COLOUR.exec(fg ?? ''))?.[1];
  const styles = decorations.filter(name => name === 'bold' || name === 'dim');
  const classes = [colour, bg && 'inverse', ...styles].flatMap(name => (name ? `ansi-${name}` : []));
  return classes.join(' ') || undefined;
}

/** Terminal text with its colours. */
export function AnsiText({text}: {text: string}) {
  if (!text.includes('\x1b')) return <>{printable(text)}</>;
  const pieces = Anser.ansiToJson(text.replace(OTHER_ESCAPE, '\\x1b'), {
    use_classes: true,
    remove_empty: true,
  });
  return (
    <>
      {pieces.map(piece => (
        <span class={classOf(piece)}>{printable(piece.content)}</span>
      ))}
    </>
  );
}
