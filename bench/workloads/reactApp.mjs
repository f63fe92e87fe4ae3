import path from 'node:path';
import {inBench, writeFile} from '../support/measure.mjs';
import {lines} from './lines.mjs';

const PAGES = 20;
const FORMS_PER_PAGE = 5;
const TESTS_PER_FORM = 2;

const formText = number => `import {useState} from 'react';

export function Form${number}({limit = ${number + 3}}) {
  const [items, setItems] = useState([]);
  const [draft, setDraft] = useState('');
  const add = () => {
    if (draft.trim() === '' || items.length >= limit) return;
    setItems([...items, draft]);
    setDraft('');
  };
  return (
    <section>
      <input aria-label="Item ${number}" value={draft} onChange={event => setDraft(event.target.value)} />
      <button onClick={add}>Add ${number}</button>
      {items.length === 0 ? <p>Nothing yet</p> : <ul>{items.map(item => <li key={item}>{item}</li>)}</ul>}
    </section>
  );
}`;

const testText = (form, attempt) => `test('form ${form} adds item ${attempt}', () => {
  render(<Page />);
  fireEvent.change(screen.getByLabelText('Item ${form}'), {target: {value: 'item ${attempt}'}});
  fireEvent.click(screen.getByRole('button', {name: 'Add ${form}'}));
  expect(screen.getByRole('listitem').textContent).toBe('item ${attempt}');
});`;

export const REACT_CONFIG = {
  testEnvironment: inBench('node_modules/jest-environment-jsdom'),
  modulePaths: [inBench('node_modules')],
  transform: {
    '\\.jsx$': [
      'babel-jest',
      {
        presets: [[inBench('node_modules/@babel/preset-react'), {runtime: 'automatic'}]],
        plugins: [inBench('node_modules/@babel/plugin-transform-modules-commonjs')],
      },
    ],
  },
};

/** Each test file renders one page with React Testing Library, and loads only that page's components. */
export function writeReactApp(root) {
  const write = (file, text) => writeFile(path.join(root, file), text);
  for (let page = 0; page < PAGES; page++) {
    const forEachForm = line => lines(FORMS_PER_PAGE, i => line(page * FORMS_PER_PAGE + i));
    for (let i = 0; i < FORMS_PER_PAGE; i++) {
      const form = page * FORMS_PER_PAGE + i;
      write(`src/Form${form}.jsx`, formText(form));
    }
    write(
      `src/Page${page}.jsx`,
      `${forEachForm(form => `import {Form${form}} from './Form${form}';`)}
export const Page = () => <main>${forEachForm(form => `<Form${form} />`)}</main>;`,
    );
    write(
      `src/Page${page}.test.jsx`,
      `import {fireEvent, render, screen} from '@testing-library/react';
import {Page} from './Page${page}';
${forEachForm(form => lines(TESTS_PER_FORM, attempt => testText(form, attempt)))}`,
    );
  }
}
