export const REACT_PACKAGES = {
  react: '19.3.1',
  'react-dom': '19.3.1',
  '@testing-library/dom': '10.4.2',
  '@testing-library/jest-dom': '6.9.1',
  '@testing-library/react': '16.3.3',
};

export const REACT_APP = {
  'src/App.js': `export function price(count) {
  if (count < 0) {
    throw new Error('negative count');
  }
  return count * 2;
}

export default function App() {
  return <p>Total: {price(2)}</p>;
}
`,
  'src/App.test.js': `import {render, screen} from '@testing-library/react';
import App, {price} from './App';

test('shows the total', () => {
  console.log('checking');
  render(<App />);
  expect(screen.getByText('Total: 4')).toBeInTheDocument();
});

test('the price (net)', () => {
  expect(price(1)).toBe(2);
});
`,
  'src/other.test.js': "test('other', () => {});",
};
