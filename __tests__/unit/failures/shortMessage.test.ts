import {shortMessage} from '../../../src/failures/shortMessage';

const many = (count, make) => Array.from({length: count}, (_, i) => make(i));
const IGNORED = 'Ignored nodes: comments, script, style';
const BODY = ['<body>', ...many(40, () => '  <p>\n    Loading...\n\n  </p>'), '</body>'].join('\n');
const DUMP = `${IGNORED}\n${BODY}`;
const NOT_FOUND = 'Unable to find an element with the text: Pay.';
const TEXTS = 'Texts in the DOM: "Loading..."';
const CUT = '… a dump of the DOM cut';

test.each([
  ['getByText', `${NOT_FOUND}\n\n${DUMP}`, [NOT_FOUND, TEXTS, CUT]],
  ['an older release', `${NOT_FOUND}\n\n${BODY}`, [NOT_FOUND, TEXTS, CUT]],
  ['an empty page', `${NOT_FOUND}\n\n${IGNORED}\n<body />`, [NOT_FOUND, '<body />']],
  [
    'a dump that is cut short',
    `${NOT_FOUND}\n\n${DUMP.slice(0, 400)}...`,
    [NOT_FOUND, expect.stringMatching(/^Texts in the start of the DOM \(raise DEBUG_PRINT_LIMIT/), CUT],
  ],
  ['findByText', `${NOT_FOUND}\n\n${DUMP}\n\n${DUMP}Error: ${NOT_FOUND}\n\n${DUMP}`, [NOT_FOUND, TEXTS, CUT]],
  [
    'getByRole',
    `No role "link"\n\nHere are the accessible roles:\n\n  list:\n\n  Name "":\n  <ul />\n\n${DUMP}`,
    ['No role "link"', CUT],
  ],
  [
    'several matches',
    `Found multiple\n\nHere are the matching elements:\n\n${IGNORED}\n<a\n  href="/"\n/>\n\n${IGNORED}\n<b>\n  Pay\n</b>\n\n(Use *AllBy*).\n\n${DUMP}`,
    ['Found multiple', '(Use *AllBy*).', CUT],
  ],
])("Testing Library's sentence stays and a large dump goes: %s", (_, message, expected) => {
  expect(shortMessage([message], 20)).toEqual(expected);
});

describe('what the page has in place of the sought text', () => {
  const ADVICE =
    ' This could be because the text is broken up by multiple elements. In this case, you can provide a function for your text matcher to make your matcher more flexible.';
  const SENTENCE = 'Unable to find an element with the text: Total: $19.99.';
  const NO_ROLE = 'Unable to find an accessible element with the role';
  const ROLES =
    '\n\nHere are the accessible roles:\n\n  listitem:\n\n  Name "Pay":\n  <li />\n\n  ---\n  button:\n\n  Name "Save":\n  <button />\n\n  Name "Pay now":\n  <button />';
  const TOTAL = '  <p\n    class="sum"\n  >\n    Total: $\n    19.98\n  </p>';

  test('a small DOM stays, and the general advice goes', () => {
    const dom = `<body>\n${TOTAL}\n</body>`;
    expect(shortMessage([`${SENTENCE}${ADVICE}\n\n${IGNORED}\n${dom}`], 20)).toEqual([
      SENTENCE,
      ...dom.split('\n'),
    ]);
  });

  test.each([
    [SENTENCE + ADVICE, ['Nearest in the DOM:', '  Total: $19.98']],
    ['Unable to find an element by: [class="summ"]', ['Nearest in the DOM:', '  class="sum"']],
    [`${NO_ROLE} "button" and name "Pay later"${ROLES}`, ['Names with the role "button": "Pay now", "Save"']],
    [`${NO_ROLE} "link"${ROLES}`, ['Roles in the DOM: listitem, button']],
  ])('of a large DOM, what is nearest stays however few lines there are: %#', (start, digest) => {
    const message = `${start}\n\n${DUMP.replace('</body>', () => `${TOTAL}\n</body>`)}`;
    expect(shortMessage([message], 2).slice(1)).toEqual([...digest, CUT]);
  });
});

test.each([
  ['on its line', ['Expected: 1', 'Received: 2'], 'Received: 2'],
  ['below its label', ['Expected text:', '  one', 'Received:', '  two'], '  two'],
])('the received value stays before any explanation does: %s', (_, values, received) => {
  const message = [...many(20, i => `intro ${i}`), ...values, ...many(20, String), '', 'a', 'b', 'c'].join(
    '\n',
  );
  expect(shortMessage([message], 7)).toContain(received);
});

test.each([
  [
    'one line',
    `Expected text:\n  Total: $19.99\nReceived:\n  ${many(300, i => `Item ${i}`).join('')}Total: $19.98${'.'.repeat(900)}`,
  ],
  [
    'many lines',
    `Expected substring: "Total: $19.99"\nReceived string:    "${many(40, String).join('\n')}\nTotal: $19.98\n${many(40, String).join('\n')}"`,
  ],
])('of a long received text on %s, the part that is most like the expected one stays', (_, message) => {
  expect(shortMessage([`Error: no\n\n${message}`], 7).join('\n')).toContain('Total: $19.98');
});

test('markup in a diff is a value, and stays', () => {
  const diff = ['- Snapshot', '+ Received', '', '  <p>', '-   Pay', '+   Buy', '  </p>'];
  expect(shortMessage([diff.join('\n')], 20)).toEqual(diff.filter(Boolean));
});

test('a difference deep in a long diff stays, with its neighbours', () => {
  const same = start => many(50, i => `  same ${start + i}`);
  const diff = ['toEqual', '- Expected', '+ Received', ...same(0), '- price: 1', '+ price: 2', ...same(50)];
  const lines = shortMessage([diff.join('\n')], 10);
  expect(lines.join('\n')).toContain('…\n  same 49\n- price: 1\n+ price: 2\n  same 50\n… 96 more lines cut');
  expect(lines).toHaveLength(11);
});

test('a long expected value leaves room for the received one', () => {
  const diff = ['toEqual', ...many(50, i => `- ${i}`), ...many(50, i => `+ ${i}`)];
  expect(shortMessage([diff.join('\n')], 12)).toEqual(expect.arrayContaining(['- 0', '- 1', '+ 0', '+ 1']));
});

test('long values show where they differ', () => {
  const start = 'x'.repeat(2000);
  const [expected, received] = shortMessage([`Expected: "${start}cat"\nReceived: "${start}dog"`], 20);
  expect([expected, received]).toEqual([
    `Expected: …${'x'.repeat(60)}cat"`,
    `Received: …${'x'.repeat(60)}dog"`,
  ]);
});

test('advice at the end, and the message of a cause, stay', () => {
  const message = ['It broke', ...many(50, i => `detail ${i}`), '', 'Try --force.'].join('\n');
  expect(shortMessage([message, '[cause]: Error: disk full'], 8).slice(-4)).toEqual([
    '…',
    'Try --force.',
    '[cause]: Error: disk full',
    '… 46 more lines cut',
  ]);
});

test("markup that is not Testing Library's stays", () => {
  const fault = ['SOAP fault:', '', '<fault>', '<reason>bad account</reason>', '</fault>'];
  expect(shortMessage([fault.join('\n')], 20)).toEqual(fault.filter(Boolean));
});

test('each long line of a diff shows where it differs', () => {
  const diff = ['- a', '- b', '+ c', '+ d'].map(line => line.replace(' ', ` ${'x'.repeat(900)}`));
  expect(shortMessage([diff.join('\n')], 20).map(line => line.at(-1))).toEqual(['a', 'b', 'c', 'd']);
});
