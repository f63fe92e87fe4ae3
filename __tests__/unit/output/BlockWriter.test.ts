import {BlockWriter} from '../../../src/output/html/BlockWriter';
import {inflate, load} from '../../../src/viewer/app/data/blocks';
import {INDEX_ID} from '../../../src/viewer/pageData';

const VALUES = [
  '',
  'plain',
  "'starts with the mark of a text",
  '\ufeffstarts with a byte-order mark',
  '{"looks": "like JSON"}',
  'ÿ, \0, \r\n and 🙂',
  'half a surrogate pair: \ud83d',
  'larger than a block'.repeat(40_000),
  {titles: ['\udc00', 'ÿ'], durations: [1, null]},
  [],
];

afterEach(() => delete globalThis.document);

test('the page reads back every value that was written', async () => {
  const writer = new BlockWriter();
  const addresses = VALUES.map((value, i) => writer.add(`kind ${i % 2}`, value));
  const page = (await writer.finish({files: []})).join('');
  globalThis.document = {
    getElementById: id => ({textContent: new RegExp(`id="${id}">(.*?)<`).exec(page)[1]}),
  };

  expect(await Promise.all(addresses.map(load))).toEqual(VALUES);
  expect(await inflate(INDEX_ID)).toEqual([{files: []}]);
});
