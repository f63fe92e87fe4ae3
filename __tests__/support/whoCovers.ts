import {inflateRawSync} from 'node:zlib';
import {unpackRecords} from '../../src/model/coverageByTestFile';

/** What the project's HTML report knows about who ran each source file, by path. */
export function recordedSourcesOn(project) {
  const page = project.read('report.html');
  // The byte that ends each value of a block is not UTF-8, so it is read as the replacement character.
  const valueAt = (id, position) => {
    const block = inflateRawSync(Buffer.from(new RegExp(`id="${id}">(.*?)<`).exec(page)[1], 'base64'));
    return JSON.parse(block.toString().split('\ufffd')[position]);
  };
  const {
    coverageByTestFile: [number, position],
    files,
  } = valueAt('index', 0);
  return new Map(
    valueAt(`block-${number}`, position).recordsBySource.map(([path, records, outline, , lineCount]) => [
      path,
      {records: unpackRecords(records, files), outline, lineCount},
    ]),
  );
}
