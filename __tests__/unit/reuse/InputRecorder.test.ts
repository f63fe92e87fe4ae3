import {mkdirSync, rmSync, symlinkSync, utimesSync} from 'node:fs';
import path from 'node:path';
import {fingerprintOf, statsOf} from '../../../src/reuse/fingerprints';
import {InputRecorder} from '../../../src/reuse/InputRecorder';
import {OwnFiles} from '../../../src/reuse/OwnFiles';
import {requireInstalledBefore} from '../../../src/reuse/packages';
import {temporaryFolder, writeFiles} from '../../support/files';

const FILES = {file: 'text', 'folder/inner/file': '', 'other/file': ''};

function scratch() {
  const root = temporaryFolder(FILES);
  symlinkSync(path.join(root, 'other'), path.join(root, 'folder/link'), 'junction');
  symlinkSync(root, path.join(root, 'other/loop'), 'junction');
  return {root, at: name => path.join(root, name), write: files => writeFiles(root, files)};
}

const CHANGES = [
  ['content', 'file', ({write}) => write({file: 'next'})],
  ['content', 'missing', ({write}) => write({missing: ''})],
  ['entry', 'file', ({write}) => write({file: 'longer text'})],
  ['entry', 'file', ({at}) => rmSync(at('file'))],
  ['listing', 'folder', ({write}) => write({'folder/new': ''})],
  ['tree', 'folder', ({write}) => write({'folder/inner/new': ''})],
  ['tree', 'folder', ({write}) => write({'other/new': ''})],
  ['packages', 'folder', ({write}) => write({'folder/@scope/new/index.js': ''})],
  ['times', 'file', ({at}) => utimesSync(at('file'), 1, 1)],
];

test.each(CHANGES)(
  'the %s of %s has another fingerprint after a change, and is not stored under it',
  (kind, name, change) => {
    const folder = scratch();
    // The change must show even within one tick of the file system's clock.
    utimesSync(folder.at('file'), 2, 2);
    const subject = {kind, path: folder.at(name)};
    const [unchanged, changed] = [new InputRecorder(), new InputRecorder()];
    unchanged.use(subject);
    changed.use(subject);
    const {inputs, obstacle} = unchanged.finish();
    expect([inputs, obstacle]).toEqual([[{...subject, fingerprint: fingerprintOf(subject)}], undefined]);
    change(folder);
    expect(fingerprintOf(subject)).not.toBe(inputs[0].fingerprint);
    expect(changed.finish()).toEqual({
      inputs: [],
      obstacle: `used ${subject.path}, which has changed since`,
      isIncomplete: true,
    });
  },
);

test.each(['content', 'entry', 'listing', 'tree', 'packages'])(
  'a %s has the same fingerprint in another checkout',
  kind => {
    const name = ['content', 'entry'].includes(kind) ? 'file' : 'folder';
    const [one, two] = [scratch(), scratch()].map(({at}) => fingerprintOf({kind, path: at(name)}));
    expect(one).toBe(two);
  },
);

test("tools' own folders are no packages", () => {
  const {at, write} = scratch();
  const subject = {kind: 'packages', path: at('node_modules')};
  const before = fingerprintOf(subject);
  write({'node_modules/.cache/file': ''});
  expect(fingerprintOf(subject)).toBe(before);
});

test('a package that was installed after code had been loaded is noticed', () => {
  const folder = temporaryFolder({'new/index.js': ''});
  const check = (msAgo, name) => () =>
    requireInstalledBefore(folder, Date.now() - msAgo, [path.join('/node_modules', name, 'index.js')]);
  expect(check(-1000, 'new')).not.toThrow();
  expect(check(60_000, 'newer')).not.toThrow();
  expect(check(60_000, 'new')).toThrow('was loaded before');
});

test('a file that was read unobserved counts only if it is older than that', () => {
  const file = scratch().at('file');
  const {ctimeMs} = statsOf(file);
  const since = time => {
    const recorder = new InputRecorder();
    recorder.useSince(file, time);
    return recorder.finish();
  };
  expect(since(ctimeMs + 1)).toMatchObject({inputs: [{path: file}], isIncomplete: false});
  expect(since(ctimeMs)).toMatchObject({inputs: [], isIncomplete: true});
});

test('a tool that reads a file again after a change is noticed', () => {
  const {at, write} = scratch();
  const recorder = new InputRecorder();
  recorder.use({kind: 'content', path: at('file')});
  expect([recorder.takeNew().inputs.length, recorder.takeNew().inputs.length]).toEqual([1, 0]);
  write({file: 'longer text'});
  expect(recorder.finish().obstacle).toBeUndefined();
  recorder.use({kind: 'content', path: at('file')});
  expect([recorder.hasSeenChange, recorder.finish().isIncomplete]).toEqual([true, true]);
});

describe("a test file's own files", () => {
  function afterWrites(work) {
    const folder = scratch();
    const recorder = new InputRecorder();
    const own = new OwnFiles(recorder, [folder.root]);
    work(own, folder);
    own.finish();
    const {inputs, obstacle} = recorder.finish();
    const absent = inputs
      .filter(input => input.fingerprint === 'absent')
      .map(input => path.relative(folder.root, input.path));
    return {absent, obstacle: obstacle?.replace(folder.root + path.sep, '')};
  }

  test('must not have been there before', () =>
    expect(afterWrites((own, {at}) => own.write(at('new/deep/er'), 'makeFolder'))).toEqual({
      absent: ['new'],
    }));

  test('must be gone at the end', () => {
    const leave = (own, {at}) => {
      own.write(at('new'), 'makeFolder');
      mkdirSync(at('new'));
    };
    expect(afterWrites(leave).obstacle).toBe('left new behind');
  });

  test('are not those that it changes, even through a link of its own', () => {
    const throughLink = (own, {at}) => {
      own.write(at('mine'), 'makeLink');
      symlinkSync(at('other'), at('mine'), 'junction');
      own.write(at('mine/file'), 'replace');
    };
    expect(afterWrites(throughLink).obstacle).toBe(`changed ${path.join('other', 'file')}`);
  });
});
