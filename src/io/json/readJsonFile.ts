import {errorMessage} from '../../base/text';
import {TRUNCATED_MESSAGE, JsonReader} from './JsonReader';
import {readAsUtf8} from '../readAsUtf8';

export const DAMAGED_GZIP_MESSAGE = 'its compressed data is damaged';

const CAUSE_BY_ERROR_CODE: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  Z_BUF_ERROR: TRUNCATED_MESSAGE,
  Z_DATA_ERROR: DAMAGED_GZIP_MESSAGE,
  ERR_BUFFER_TOO_LARGE: DAMAGED_GZIP_MESSAGE,
};

/** Gives every error of `read` the form "Cannot read FILE: cause". */
export async function withFileNameInErrors<T>(file: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    const cause = CAUSE_BY_ERROR_CODE[(error as NodeJS.ErrnoException).code ?? ''] ?? errorMessage(error);
    throw new Error(`Cannot read ${file}: ${cause}`, {cause: error});
  }
}

/**
 * Reads a file of any size that holds a JSON object. `readObject` walks that object and returns the result.
 */
export function readJsonFile<T>(
  file: string,
  readObject: (json: JsonReader) => Promise<T>,
  {startOnly = false, chunks = readAsUtf8(file)} = {},
): Promise<T> {
  const json = new JsonReader(chunks);
  return withFileNameInErrors(file, () => json.document(() => readObject(json), {startOnly}));
}

/** Parses a whole file at once, which suits small files such as settings. */
export function readJsonObject(file: string): Promise<Record<string, unknown>> {
  return readJsonFile(file, async json => (await json.value()) as Record<string, unknown>);
}
