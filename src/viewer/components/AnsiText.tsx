import {parseAnsiSequences, type Color, type ParseToken} from 'ansi-sequence-parser';
import {printable} from '../../wording/plainText';

// eslint-disable-next-line no-control-regex -- an escape that is not a colour code is shown, not obeyed
const OTHER_ESCAPE = /\x1b(?!\[[\d;]*m)/g;
const SHOWN_COLOUR = /red|green|yellow|blue|magenta|cyan/;

const nameOf = (colour: Color | null): string | undefined =>
  colour?.type === 'named' ? SHOWN_COLOUR.exec(colour.name.toLowerCase())?.[0] : undefined;

function classOf({foreground, background, decorations}: ParseToken): string | undefined {
  // Jest uses inverse video for the characters that differ.
  const isInverse = background !== null || decorations.has('reverse');
  const styles = [...decorations].filter(name => name === 'bold' || name === 'dim');
  const names = [nameOf(background) ?? nameOf(foreground), isInverse && 'inverse', ...styles];
  return names.flatMap(name => (name ? `ansi-${name}` : [])).join(' ') || undefined;
}

/** Terminal text with its colours. */
export function AnsiText({text}: {text: string}) {
  if (!text.includes('\x1b')) return <>{printable(text)}</>;
  const pieces = parseAnsiSequences(text.replace(OTHER_ESCAPE, '\\x1b').replaceAll('\x1b[m', '\x1b[0m'));
  return (
    <>
      {pieces.map(piece => (
        <span class={classOf(piece)}>{printable(piece.value)}</span>
      ))}
    </>
  );
}
