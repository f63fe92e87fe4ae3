const BY_EXTENSION = new Map(
  Object.entries({
    csv: 'text/csv',
    html: 'text/html',
    json: 'application/json',
    log: 'text/plain',
    md: 'text/markdown',
    pdf: 'application/pdf',
    svg: 'image/svg+xml',
    txt: 'text/plain',
    xml: 'application/xml',
    zip: 'application/zip',
  }),
);

// Each pattern matches the first bytes of a file, written in hexadecimal.
const IMAGE_SIGNATURES = [
  ['image/png', /^89504e470d0a1a0a/],
  ['image/jpeg', /^ffd8ff/],
  ['image/gif', /^474946383[79]61/],
  ['image/webp', /^52494646.{8}57454250/],
] as const;

/** Tells an image's content type from its first bytes. */
export function imageTypeOf(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 12)).toString('hex');
  return IMAGE_SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

export const typeByExtension = (name: string): string | undefined =>
  BY_EXTENSION.get(/\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '');

/** Accepts a type such as `text/plain` or `text/html; charset=utf-8`. */
export const isContentType = (text: unknown): text is string =>
  typeof text === 'string' && /^[\w.+-]{1,100}\/[\w.+-]{1,100}(;[ -~]{0,100})?$/.test(text);
