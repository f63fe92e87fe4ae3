/** Numbers from 0 up to a limit, the same for the same seed. */
export function seededRandom(seed) {
  let state = seed;
  return limit => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export const FUNCTIONS = 4;

/** A module whose exports `f0`, `f1`… each take a number from 0 to 15, and go another way for each. */
export function seededProgram(seed) {
  const random = seededRandom(seed);
  const oneOf = (...makers) => makers[random(makers.length)]();
  const condition = () =>
    oneOf(
      () => `n > ${random(18)}`,
      () => `n % ${2 + random(4)} === 0`,
      () => `n === ${random(20)}`,
      () => `(${condition()} ${random(2) ? '&&' : '||'} ${condition()})`,
    );
  const value = () => (random(2) ? `${random(9)}` : `(${condition()} ? ${random(9)} : n)`);
  const block = depth => Array.from({length: 1 + random(3)}, () => statement(depth + 1)).join('\n');
  const statement = depth =>
    oneOf(
      () => `sum += ${value()};`,
      () => `if (${condition()}) return ${value()};`,
      () => (random(4) ? `sum -= ${value()};` : `/* c8 ignore next */\nif (n > 99) sum = 0;`),
      ...(depth > 2
        ? []
        : [
            () => `if (${condition()}) {\n${block(depth)}\n}`,
            () => `if (${condition()}) {\n${block(depth)}\n} else {\n${block(depth)}\n}`,
            () => `for (let i = 0; i < n % 3; i++) {\n${block(depth)}\n}`,
            () => `switch (n % 4) {\ncase 0:\n${block(depth)}\nbreak;\ncase 1:\nsum++;\ndefault:\nsum--;\n}`,
            () =>
              `try {\nif (${condition()}) throw new Error('secret');\n} catch (error) {\n${block(depth)}\n}`,
            () => `[1, 2].slice(n % 3).forEach(() => {\n${block(depth)}\n});`,
            () => `sum += [1].slice(n % 2).map(() => ${value()}).length;`,
          ]),
    );
  const functions = Array.from(
    {length: FUNCTIONS},
    (_, i) =>
      `function f${i}(n) {\nlet sum = 0;\n${block(0)}\n${block(0)}\nreturn sum;\n}\nexports.f${i} = f${i};\n`,
  );
  return functions.join('\n').replaceAll('\n', seed % 3 === 0 ? '\r\n' : '\n');
}

/** A test file that calls a few functions of some of the modules. */
export function seededTest(seed, modules) {
  const random = seededRandom(seed);
  const calls = modules.flatMap(file =>
    Array.from({length: random(5)}, () => `require('./${file}').f${random(FUNCTIONS)}(${random(16)});`),
  );
  return `test('calls', () => {\n${calls.join('\n')}\n});\n`;
}
