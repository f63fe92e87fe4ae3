import {functionNameAt} from '../../../src/syntax/functionNameAt';

test.each([
  ['function add() { HERE }', 'add'],
  ['export const add = (a: number) => HERE;', 'add'],
  ['exports.add = async function () { HERE };', 'add'],
  ['const Row = memo(forwardRef(() => <b>{HERE}</b>));', 'Row'],
  ['class Cart { get total() { HERE } }', 'total'],
  ['class Cart { #save = () => { HERE } }', '#save'],
  ['class Cart { constructor() { HERE } }', 'Cart'],
  ["const routes = {'get user'() { HERE }};", 'get user'],
  ['function outer() { const inner = () => { HERE }; }', 'inner'],
  ['function outer() { const names = users.map(user => HERE); }', 'outer'],
  ['export default function () { HERE }', undefined],
  ['module.exports = () => HERE;', undefined],
  ['const limit = HERE;', undefined],
  ['function ( { HERE', undefined],
])('in %s, the function is %s', (source, name) => {
  expect(functionNameAt(source, 'a.tsx', 1, source.indexOf('HERE'))).toBe(name);
});
