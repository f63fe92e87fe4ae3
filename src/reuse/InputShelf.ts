import {relativePath} from '../base/paths';
import {cached, getOrCreate} from '../base/records';
import {dirname, isAbsolute, isWithin, join, resolve, sep} from '../io/realFs';
import type {Checkout} from './Checkout';
import {keyOf, type Input, type PathInput} from './Input';
import type {Shelf, ShelvedList} from './Shelf';

/** At the end of a stored path, it stands for that folder and all above it. */
const AND_ABOVE = `${sep}**`;

/**
 * Nothing tells whether a path outside the checkout was given whole, or reached with `..`. So it is stored in both ways, and in
 * another checkout both places have to be as it was.
 */
function asStored(input: Input, checkout: Checkout): Input | Input[] {
  const {root} = checkout;
  if (!('path' in input) || isWithin(root, input.path)) return input;
  const {path, kind} = input;
  const isTop = dirname(path) === path;
  // Such a folder is there in any case. It is looked at on the way to a real path.
  if (kind === 'entry' && (isTop || checkout.liesIn(path))) return [];
  if (!checkout.mayLeadTo(path)) return input;
  const fromRoot = relativePath(root, path);
  if (isAbsolute(fromRoot)) return input;
  // A search that went up to the top has more folders to look at in a deeper checkout.
  return [input, {...input, path: join(root, fromRoot) + (isTop ? AND_ABOVE : '')}];
}

function asUsed(input: PathInput): Input | Input[] {
  if (!input.path.endsWith(AND_ABOVE)) return {...input, path: resolve(input.path)};
  const folders = [resolve(input.path, '..')];
  for (const folder of folders) if (dirname(folder) !== folder) folders.push(dirname(folder));
  return folders.map(path => ({...input, path}));
}

/** Keeps lists of inputs on a shelf. Most of a list is usually shared with others. */
export class InputShelf {
  readonly #shelf: Shelf;
  readonly #checkout: Checkout;
  readonly #inputsByPart = new Map<string, Input[] | undefined>();

  constructor(shelf: Shelf, checkout: Checkout) {
    this.#shelf = shelf;
    this.#checkout = checkout;
  }

  /** It may throw, as on a full disk. */
  put(inputs: readonly Input[]): ShelvedList<Input> {
    const stored = inputs.flatMap(input => asStored(input, this.#checkout));
    const byKey = new Map(
      stored.map(input => [keyOf(input) + input.fingerprint + (input.outline ?? ''), input]),
    );
    return this.#shelf.putList(
      [...byKey.keys()].sort().map(key => byKey.get(key) as Input),
      keyOf,
    );
  }

  /** The same list without some inputs. Only the parts that had one are made anew. It throws if a part is lost. */
  without(list: ShelvedList<Input>, isLeftOut: (input: Input) => boolean): ShelvedList<Input> {
    const lists = this.get(list);
    if (!lists) throw new Error('A list of inputs is lost');
    const isKept = (position: number): boolean =>
      position < list.parts.length && !lists[position]?.some(isLeftOut);
    const others = this.put(
      lists.flatMap((inputs, position) =>
        isKept(position) ? [] : inputs.filter(input => !isLeftOut(input)),
      ),
    );
    return {
      parts: [...list.parts.filter((_, position) => isKept(position)), ...others.parts],
      rest: others.rest,
    };
  }

  /** The inputs in parts. A part that lists share is always the same object. Undefined if one is lost. */
  readonly get = cached(({parts, rest}: ShelvedList<Input>): Input[][] | undefined => {
    const lists = parts.map(name => this.#inputsByPart.get(name) ?? this.#readPart(name));
    lists.push(this.#localized(rest));
    return lists.includes(undefined) ? undefined : (lists as Input[][]);
  });

  #readPart(name: string): Input[] | undefined {
    return getOrCreate(this.#inputsByPart, name, () => {
      const inputs = this.#shelf.get<Input[]>(name);
      return inputs && this.#localized(inputs);
    });
  }

  #localized(inputs: Input[]): Input[] {
    const above = join(this.#checkout.root, '..');
    const isRelative = (input: Input): input is PathInput => 'path' in input && input.path.startsWith(above);
    return inputs.some(isRelative)
      ? inputs.flatMap(input => (isRelative(input) ? asUsed(input) : input))
      : inputs;
  }
}
