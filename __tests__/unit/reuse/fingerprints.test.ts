import {chmodSync, symlinkSync, unlinkSync, writeFileSync} from 'node:fs';
import path from 'node:path';
import {fingerprintOf} from '../../../src/reuse/fingerprints';
import {temporaryFolder} from '../../support/files';

test('whether a file is executable counts with its content, and the rest of its mode does not', () => {
  const file = path.join(temporaryFolder(), 'script');
  writeFileSync(file, 'text');
  const [plain, narrow, executable] = [0o644, 0o600, 0o755].map(mode => {
    chmodSync(file, mode);
    return fingerprintOf({kind: 'content', path: file});
  });
  expect([narrow === plain, executable === plain]).toEqual([true, false]);
});

test('the text of a link counts, even if it leads to the same place, or to none', () => {
  const folder = temporaryFolder();
  const link = path.join(folder, 'link');
  writeFileSync(path.join(folder, 'file'), '');
  const fingerprints = ['file', './file', 'missing', 'gone'].map(target => {
    symlinkSync(target, link);
    const fingerprint = fingerprintOf({kind: 'entry', path: link});
    unlinkSync(link);
    return fingerprint;
  });
  expect(new Set(fingerprints).size).toBe(4);
});
