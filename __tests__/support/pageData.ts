import {inflateRawSync} from 'node:zlib';

/** All of the data that an HTML report holds in compressed blocks, as text. */
export function inflatedDataOf(page) {
  const blocks = [...page.matchAll(/<script type="text\/plain" id="[\w-]+">(.*?)<\/script>/g)];
  return blocks.map(([, block]) => inflateRawSync(Buffer.from(block, 'base64'))).join('\n');
}
