import {cutEnd, plainText, printable} from '../wording/plainText';

const MAX_MESSAGE_CHARS = 300;
const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
  '\t': '&#9;',
};

export type Attributes = Record<string, string | number>;

const escape = (text: string, special: RegExp): string =>
  text.replace(special, character => ENTITIES[character] ?? character);

export const textContent = (text: string): string => escape(plainText(text), /[&<>]/g);

/** The start of a tag with its attributes. The caller adds `>` or `/>`. */
export function openTag(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${escape(printable(String(value)), /[&<>"\n\t]/g)}"`,
  );
  return `<${name}${pairs.join('')}`;
}

export function element(name: string, attributes: Attributes, innerXml = ''): string {
  const tagStart = openTag(name, attributes);
  return innerXml ? `${tagStart}>${innerXml}</${name}>` : `${tagStart}/>`;
}

/** An element directly below the document's root, with each child on a line of its own. */
export function indentedElement(name: string, attributes: Attributes, children: readonly string[]): string {
  const childLines = children.map(child => `\n    ${child}`).join('');
  return `  ${element(name, attributes, `${childLines}\n  `)}\n`;
}

/** The first line of an error, cut to a length that suits a `message` attribute. */
export function messageAttribute(error: string): string {
  const [firstLine = ''] = plainText(error).trimStart().split('\n', 1);
  return cutEnd(firstLine, MAX_MESSAGE_CHARS);
}

/**
 * Adds ` (2)`, ` (3)` and so on to repeated names. A name that occurs only once never changes, because CI tools keep
 * a test's history by its name.
 */
export function uniqueNames(originalNames: readonly string[]): string[] {
  const names = originalNames.map(printable);
  const takenNames = new Set(names);
  const lastNumberByName = new Map<string, number>();
  return names.map(name => {
    const lastNumber = lastNumberByName.get(name);
    if (lastNumber === undefined) {
      lastNumberByName.set(name, 1);
      return name;
    }
    let number = lastNumber + 1;
    while (takenNames.has(`${name} (${number})`)) number++;
    const numberedName = `${name} (${number})`;
    lastNumberByName.set(name, number);
    takenNames.add(numberedName);
    return numberedName;
  });
}
