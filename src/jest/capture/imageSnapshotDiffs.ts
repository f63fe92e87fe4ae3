import path from 'node:path';
import {isInside} from '../../project/isInside';
import {stripColours} from '../../wording/plainText';
import {imageTypeOf} from '../protocol/contentTypes';
import {readFileBody, type Body} from '../protocol/readBody';

const LEAD = 'See diff for details:';
const DIFF_PATH = new RegExp(`^${LEAD} (.+)$`, 'gm');

export const namesDiffImage = (error: string): boolean => error.includes(LEAD);

/**
 * Reads only images inside the project, because a test can put any path into its message, and the report may be
 * published.
 */
function readImage(file: string, roots: readonly string[]): Body {
  if (!roots.some(root => isInside(root, file))) return {bytes: 0, problem: 'It is outside the project.'};
  const body = readFileBody(file);
  return body.content && !imageTypeOf(body.content) ? {bytes: 0, problem: 'It is not an image.'} : body;
}

/**
 * When a comparison fails, jest-image-snapshot puts the path of a diff image in its message. This reads those images.
 */
export function imageSnapshotDiffs(
  errors: readonly string[],
  roots: readonly string[],
): {name: string; contentType: string; body: Body}[] {
  const files = errors.flatMap(error =>
    [...stripColours(error).matchAll(DIFF_PATH)].map(([, file = '']) => file.trim()),
  );
  return [...new Set(files)].map(file => {
    const body = readImage(path.resolve(file), roots);
    return {
      name: path.basename(file),
      contentType: (body.content && imageTypeOf(body.content)) ?? 'image/png',
      body,
    };
  });
}
