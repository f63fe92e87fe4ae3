// What the page's JSX is compiled to call. See bundle.mjs.
export {Fragment as jsxFragment, h as jsxElement} from 'preact';
