import {withoutQuotedSource} from '../../../src/failures/quotedSource';

test.each([
  'connect ECONNREFUSED db.internal:5432\npassword is wrong',
  'Validation failed\n~~~~~~~~~~\nname is missing',
  '1 | Alice',
  '  1 | Alice\n- 2 | Bob\n+ 2 | Carol',
])('text that only looks like a quotation stays: %j', text => {
  expect(withoutQuotedSource(text)).toBe(text);
});

test('a code frame inside a diff goes', () => {
  expect(withoutQuotedSource('- a\n+   1 | one();\n+ > 2 | two(;\n+     |     ^\n  b')).toBe(
    '- a\n(source code left out)\n  b',
  );
});
