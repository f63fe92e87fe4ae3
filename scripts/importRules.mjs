// An ESLint plugin. Unlike the published ones, it counts type imports and import() as imports too.
import {existsSync, readFileSync} from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const inSource = file =>
  path.relative(path.join(import.meta.dirname, '../src'), file).replaceAll(path.sep, '/');

function importsOf(file, text = readFileSync(file, 'utf8')) {
  return ts.preProcessFile(text).importedFiles.flatMap(({fileName, pos}) => {
    const candidates = ['.ts', '.tsx'].map(extension => path.resolve(file, '..', fileName + extension));
    const target = fileName.startsWith('.') && candidates.find(existsSync);
    return target ? {target, pos} : [];
  });
}

/** The files on some way of imports from one file to another, if there is one. */
function wayTo(goal, from, seen = new Set()) {
  if (from === goal) return [goal];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const {target} of importsOf(from)) {
    const rest = wayTo(goal, target, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** `complain` gets the importing file, the imported one and the rule's options, and returns what is wrong. */
const importRule = complain => ({
  meta: {schema: false},
  create: context => ({
    Program() {
      const {filename, sourceCode, options} = context;
      for (const {target, pos} of importsOf(filename, sourceCode.text)) {
        const message = complain(filename, target, ...options);
        if (message) context.report({message, loc: sourceCode.getLocFromIndex(pos)});
      }
    },
  }),
});

export default {
  rules: {
    direction: importRule((file, target, layers) => {
      const layer = Object.keys(layers).findLast(name => inSource(file).startsWith(`${name}/`));
      if (!layer) {
        return inSource(file).includes('/') && 'This folder is not among the layers in eslint.config.mjs.';
      }
      const targetPath = inSource(target).replace(/\.tsx?$/, '/');
      const isAllowed = [layer, ...layers[layer]].some(name => targetPath.startsWith(`${name}/`));
      return !isAllowed && `${layer}/ may import: ${layers[layer].join(', ') || 'nothing'}.`;
    }),
    'private-folder': importRule((file, target, folder, entryFiles) => {
      const isInside = each => inSource(each).startsWith(`${folder}/`);
      const isAllowed = !isInside(target) || isInside(file) || entryFiles.includes(inSource(file));
      return !isAllowed && `Only ${folder}/ itself may import its files.`;
    }),
    'no-cycle': importRule((file, target) => {
      const way = wayTo(file, target);
      return way && `Import cycle: ${[file, ...way].map(inSource).join(' → ')}`;
    }),
  },
};
