import {normalizePath, pathBelow, pathOfUrl, relativePath, resolvePath} from '../../base/paths';
import {isRecord} from '../../base/records';
import {escapeRegExp} from '../../base/text';
import {cutMiddle, stripColours} from '../../wording/plainText';
import {moveFrames, withoutFrames} from '../../failures/stack';
import {withFittingAdvice} from './parseErrorAdvice';

const MAX_ERROR_CHARS = 200_000;
const MAX_CAUSE_DEPTH = 10;

function describeError(error: unknown): string {
  if (!isRecord(error)) return String(error);
  const message = typeof error.message === 'string' ? error.message : '';
  const stack = typeof error.stack === 'string' ? error.stack : '';
  return stack.includes(message) ? stack : `${message}\n${stack}`;
}

function nestedErrors(error: unknown, depth = 0): string {
  if (!isRecord(error) || depth >= MAX_CAUSE_DEPTH) return '';
  const members: unknown[] =
    error.name === 'AggregateError' && Array.isArray(error.errors) ? error.errors : [];
  const nested = [
    ...(error.cause ? [['cause', error.cause] as const] : []),
    ...members.map(member => ['errors', member] as const),
  ];
  return nested
    .map(([label, inner]) => [label, describeError(inner), nestedErrors(inner, depth + 1)] as const)
    .map(([label, text, rest]) => (text ? `\n\n[${label}]: ${text}${rest}` : rest))
    .join('');
}

/** Jest 30 gives a timeout or a thrown string as an error caused by itself. Only the cause's frames are news. */
function dropRepeatedCause(text: string): string {
  const [message = ''] = text.split('\n    at ', 1);
  return text
    .replace(`\n\n[cause]: ${message}\n    at `, '\n    at ')
    .replace(/\n\n\[cause\]: Error:? ?(?=\n {4}at )/, '');
}

/** Turns Jest's error messages into the model's: bounded in size, with paths relative to the root. */
export class ErrorText {
  readonly #rootDir: string;
  readonly #root: RegExp;
  readonly #checkout: string;
  readonly #keepFrames: boolean;

  /** Frames in `checkout` become relative even if they are outside the root, as those in a sibling package are. */
  constructor(rootDir: string, {keepFrames = true, checkout = rootDir} = {}) {
    this.#keepFrames = keepFrames;
    this.#rootDir = normalizePath(rootDir);
    this.#checkout = normalizePath(checkout);
    const root = this.#rootDir.replace(/\/$/, '').split('/').map(escapeRegExp).join('[\\\\/]');
    this.#root = new RegExp(`(?<![\\w.])(?:file:///?)?${root}[\\\\/]`, /^[A-Z]:/.test(root) ? 'gi' : 'g');
  }

  /** Older Jest leaves causes out of the message; when tests run in its own process, `detail` still has them. */
  ofTest(message: string, detail?: unknown): string {
    const whole = /\n\[(cause|errors)\]: /.test(message)
      ? dropRepeatedCause(message)
      : message + nestedErrors(detail);
    if (!this.#keepFrames) return withoutFrames(cutMiddle(whole, MAX_ERROR_CHARS));
    // Frames only: a path among expected and received values is the user's text.
    return moveFrames(cutMiddle(whole, MAX_ERROR_CHARS), path => this.#fromRoot(path));
  }

  /** In a message that Jest has formatted, frames are relative to `projectRoot`, the `rootDir` of the file's project. */
  ofSuite(error: unknown, projectRoot = this.#rootDir): string {
    const placed = moveFrames(cutMiddle(describeError(error), MAX_ERROR_CHARS), path =>
      this.#fromRoot(resolvePath(projectRoot, pathOfUrl(path))),
    );
    const lines = placed.replace(this.#root, '').split('\n');
    const headingAt = lines.findIndex(line => stripColours(line).trim() === '● Test suite failed to run');
    const body = headingAt === -1 ? lines : lines.slice(headingAt + 1).map(line => line.replace(/^ {4}/, ''));
    const text = withFittingAdvice(body).join('\n').trim();
    return this.#keepFrames ? text : withoutFrames(text);
  }

  #fromRoot(pathOrUrl: string): string {
    const path = normalizePath(pathOfUrl(pathOrUrl));
    const belowRoot = pathBelow(this.#rootDir, path);
    if (belowRoot !== undefined) return belowRoot;
    return pathBelow(this.#checkout, path) === undefined ? pathOrUrl : relativePath(this.#rootDir, path);
  }
}
