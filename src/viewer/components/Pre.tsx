import type {ComponentChildren} from 'preact';

/** Browsers still honour this old attribute, and where styles are blocked nothing else wraps a long line. */
const WRAPS = {wrap: 'soft'};

export const Pre = (props: {class?: string; children: ComponentChildren}) => <pre {...WRAPS} {...props} />;
