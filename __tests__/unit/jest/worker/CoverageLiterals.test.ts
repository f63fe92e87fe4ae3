import {CoverageLiterals} from '../../../../src/jest/worker/coverage/CoverageLiterals';

const instrumented = (
  literal = '{\n    path: "/a.js",\n    s: {\n      "0": 0\n    },\n    hash: "abc"\n  }',
) =>
  `function cov_1() {
  var path = "/a.js";
  var hash = "abc";
  var global = new Function("return this")();
  var gcv = "__coverage__";
  var coverageData = ${literal};
}
own();`;

test("takes the entry out of a module, and keeps the module's lines in place", () => {
  const literals = new CoverageLiterals();
  const code = literals.shorten(instrumented(), '/a.js');

  expect(code).not.toContain('"0": 0');
  expect(code.split('\n').indexOf('own();')).toBe(instrumented().split('\n').indexOf('own();'));
  expect(JSON.parse(literals.jsonOf('abc'))).toEqual({path: '/a.js', s: {0: 0}, hash: 'abc'});
});

test.each([
  ['code that is not instrumented', 'own();', '/a.js'],
  ["another file's entry, as in a fixture", instrumented(), '/b.js'],
  ['another layout', instrumented('{path: "/a.js", hash: "abc"}'), '/a.js'],
  ['a literal that needs its module', instrumented('{\n    path: unknownName\n  }'), '/a.js'],
])('leaves alone %s', (_, code, file) => {
  expect(new CoverageLiterals().shorten(code, file)).toBe(code);
});
