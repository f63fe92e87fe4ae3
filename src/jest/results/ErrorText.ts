import {normalizePath, pathBelow, pathOfUrl, relativePath, resolvePath} from '../../base/paths';
import {getOrCreate, isRecord} from '../../base/records';
import {escapeRegExp} from '../../base/text';
import {cutMiddle, stripColours} from '../../wording/plainText';
import {mapFramePaths, withoutFrames} from '../../failures/stack';
import {withRelevantAdvice} from './parseErrorAdvice';

const MAX_ERROR_CHARS = 200_000;
const MAX_CAUSE_DEPTH = 10;

function describeError(error: unknown): string {
  if (!isRecord(error)) return String(error);
  const message = typeof error.message === 'string' ? error.message : '';
  const stack = typeof error.stack === 'string' ? error.stack : '';
  return stack.includes(message) ? stack : `${message}\n${stack}`;
}

/** The text of an error's `cause` and of an AggregateError's `errors`, with the labels that newer Jest gives them. */
function describeNestedErrors(error: unknown, depth = 0): string {
  if (!isRecord(error) || depth >= MAX_CAUSE_DEPTH) return '';
  const describeNested = (label: string, nestedError: unknown): string => {
    const text = describeError(nestedError);
    const deeperText = describeNestedErrors(nestedError, depth + 1);
    return text ? `\n\n[${label}]: ${text}${deeperText}` : deeperText;
  };
  const members: unknown[] =
    error.name === 'AggregateError' && Array.isArray(error.errors) ? error.errors : [];
  const causeText = error.cause ? describeNested('cause', error.cause) : '';
  return causeText + members.map(member => describeNested('errors', member)).join('');
}

/**
 * Jest 30 reports a timeout or a thrown string as an error whose cause has the same message, or none. This drops the
 * cause's message and keeps its frames.
 */
function dropRepeatedCause(text: string): string {
  const [message = ''] = text.split('\n    at ', 1);
  return text
    .replace(`\n\n[cause]: ${message}\n    at `, '\n    at ')
    .replace(/\n\n\[cause\]: Error:? ?(?=\n {4}at )/, '');
}

/** Jest indents a suite's error below a heading. The outputs have a heading of their own. */
function withoutSuiteHeading(lines: string[]): string[] {
  const headingAt = lines.findIndex(line => stripColours(line).trim() === '● Test suite failed to run');
  if (headingAt === -1) return lines;
  return lines.slice(headingAt + 1).map(line => line.replace(/^ {4}/, ''));
}

/** Matches the root folder at the start of a path or file URL, with either kind of slash. */
function rootPrefixPattern(rootDir: string): RegExp {
  const root = rootDir.replace(/\/$/, '').split('/').map(escapeRegExp).join('[\\\\/]');
  const isWindowsPath = /^[A-Z]:/.test(root);
  // The lookbehind keeps a root of `/app` from matching inside `/srv/app/` or `./app/`.
  return new RegExp(`(?<![\\w.])(?:file:///?)?${root}[\\\\/]`, isWindowsPath ? 'gi' : 'g');
}

/** Prepares Jest's error messages for the report: it limits their size, and makes paths relative to the root. */
export class ErrorText {
  readonly #rootDir: string;
  readonly #rootPrefix: RegExp;
  readonly #checkout: string;
  readonly #keepFrames: boolean;
  readonly #framePaths = new Map<string, string>();
  /** Nearly all stacks go through the same few files of Jest, so each path is worked out only once. */
  readonly #toFramePath = (path: string): string =>
    getOrCreate(this.#framePaths, path, () => this.#relativeToRoot(path));

  /**
   * `checkout` is the folder with all of the user's code. Paths of frames in it become relative even if they are
   * outside the root, as in a sibling package.
   */
  constructor(rootDir: string, {keepFrames = true, checkout = rootDir} = {}) {
    this.#keepFrames = keepFrames;
    this.#rootDir = normalizePath(rootDir);
    this.#checkout = normalizePath(checkout);
    this.#rootPrefix = rootPrefixPattern(this.#rootDir);
  }

  /** Older Jest leaves causes out of the message; when tests run in its own process, `detail` still has them. */
  ofTest(message: string, detail?: unknown): string {
    const hasCauses = /\n\[(cause|errors)\]: /.test(message);
    const fullText = hasCauses ? dropRepeatedCause(message) : message + describeNestedErrors(detail);
    const text = cutMiddle(fullText, MAX_ERROR_CHARS);
    if (!this.#keepFrames) return withoutFrames(text);
    // Only the paths in frames change. A path in an expected or received value is the user's data.
    return mapFramePaths(text, this.#toFramePath);
  }

  /** In a message that Jest has formatted, frames are relative to `projectRoot`, the `rootDir` of the file's project. */
  ofSuite(error: unknown, projectRoot = this.#rootDir): string {
    const original = cutMiddle(describeError(error), MAX_ERROR_CHARS);
    const withRelativeFrames = mapFramePaths(original, path =>
      this.#relativeToRoot(resolvePath(projectRoot, pathOfUrl(path))),
    );
    const lines = withRelativeFrames.replace(this.#rootPrefix, '').split('\n');
    const text = withRelevantAdvice(withoutSuiteHeading(lines)).join('\n').trim();
    return this.#keepFrames ? text : withoutFrames(text);
  }

  #relativeToRoot(pathOrUrl: string): string {
    const path = normalizePath(pathOfUrl(pathOrUrl));
    const belowRoot = pathBelow(this.#rootDir, path);
    if (belowRoot !== undefined) return belowRoot;
    const isInCheckout = pathBelow(this.#checkout, path) !== undefined;
    return isInCheckout ? relativePath(this.#rootDir, path) : pathOrUrl;
  }
}
