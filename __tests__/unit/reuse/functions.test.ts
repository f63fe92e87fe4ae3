import {transformSync} from '@babel/core';
import {coverageHeaderOf} from '../../../src/coverage/coverageHeader';
import {compareBodies} from '../../../src/reuse/functions/compareBodies';
import {moveCounters} from '../../../src/reuse/functions/moveCounters';
import {outlineBodies} from '../../../src/reuse/functions/outlineBodies';

const READING = {isEsModule: false, hashOf: JSON.stringify, sourceLines: [], toSource: () => undefined};

/** Instruments the source and runs it. */
function versionOf(source) {
  const plugins = [['istanbul', {cwd: __dirname, exclude: []}]];
  const {code} = transformSync(source, {
    filename: `${__dirname}/module.js`,
    plugins,
    configFile: false,
    compact: false,
  });
  const header = coverageHeaderOf(code);
  const coverage = header.readEntry();
  new Function('given', 'exports', header.codeWith('given').replace('new Function("return this")()', '{}'))(
    coverage,
    {},
  );
  return {outline: outlineBodies(code, READING), coverage, empty: header.readEntry()};
}

const CALLED = 'function called(a = 1) { return a ? [a].map(n => n + 1) : 0; }\ncalled();';

test.each([
  ['a body', 'function f() { return 1; }', 'function f() { if (f) return () => 2; else return 3; }'],
  ['a method and an accessor', 'class A { m() {} get g() {} }', 'class A { m() { 1; } get g() { 2; } }'],
  [
    'a field that is a function',
    'class A { f = () => 1; }; new A();',
    'class A { f = () => 2 || 3; }; new A();',
  ],
  ['a generator that never starts', 'function* g() { 1; } g();', 'function* g() { 2; 3; } g();'],
  [
    'an inner function',
    '(function () { const f = () => 1; })();',
    '(function () { const f = () => f ? 1 : 2; })();',
  ],
  ['comments, quotes and layout', "const a = {b: 'c'};", '// Note.\nconst a = ({\n  b: "c", /* Why. */\n})'],
])('an edit to %s moves every hit to where a new run has it', (_, earlier, later) => {
  const [before, after] = [earlier, later].map(start => versionOf(`${start}\n${CALLED}`));
  const {pairs} = compareBodies(before.outline, after.outline, before.coverage.f);
  expect(moveCounters(before.coverage, after.empty, pairs)).toEqual(after.coverage);
});

test.each([
  ['the top level', 'const a = 1;', 'const a = 2;'],
  ['a name', 'function f() {}', 'function g() {}'],
  ['a parameter', 'function f(a) {}', 'function f(a, b) {}'],
  ['a default', 'function f(a = 1) {}', 'function f(a = 2) {}'],
  ['async', 'function f() {}', 'async function f() {}'],
  ['a directive', 'function f() {}', "function f() { 'use strict'; }"],
  ['the order', 'function f() {} function g() {}', 'function g() {} function f() {}'],
  ['a field', 'class A { a = 1; }', 'class A { a = 2; }'],
  ['a private method, which has no counter', 'class A { #m() { 1; } }', 'class A { #m() { 2; } }'],
  ['a template', 'const a = `b`;', 'const a = `b `;'],
  ['a function that was called', 'const f = () => 1; f();', 'const f = () => 2; f();'],
  ['what is ignored', 'function f() {}', '/* istanbul ignore next */ function f() {}'],
])('an edit to %s is a change', (_, earlier, later) => {
  const [before, after] = [earlier, later].map(versionOf);
  expect(compareBodies(before.outline, after.outline, before.coverage.f).changed).toBeDefined();
});

test('a hit without exactly one new place is not moved', () => {
  const entry = {s: {0: 1, 1: 0}, f: {}, b: {}};
  const move = (...lists) => moveCounters(entry, entry, [lists.map(counters => ({counters}))])?.s;
  expect(move(['s0'], ['s1'])).toEqual({0: 0, 1: 1});
  expect(move(['s1'], ['s1'])).toBeUndefined();
  expect(move(['s0'], ['s7'])).toBeUndefined();
  expect(move(['s0', 's0'], ['s0', 's1'])).toBeUndefined();
});
