import {cached, getOrCreate} from '../base/records';
import {resolve} from '../io/realFs';
import {keyOf, type Input} from './Input';
import {portablePath} from './portable';
import type {Shelf, ShelvedList} from './Shelf';

/** Most paths come up for many test files, so each is converted only once. */
function converterOfPaths(convert: (path: string) => string): (input: Input) => Input {
  const converted = new Map<string, string>();
  return input =>
    'path' in input ? {...input, path: getOrCreate(converted, input.path, () => convert(input.path))} : input;
}

/** Keeps lists of inputs on a shelf, with paths relative to `root`. Most of a list is usually shared with others. */
export class InputShelf {
  readonly #shelf: Shelf;
  readonly #toPortable: (input: Input) => Input;
  readonly #toLocal: (input: Input) => Input;
  readonly #inputsByPart = new Map<string, Input[] | undefined>();

  constructor(shelf: Shelf, root: string) {
    this.#shelf = shelf;
    this.#toPortable = converterOfPaths(path => portablePath(root, path));
    this.#toLocal = converterOfPaths(path => resolve(root, path));
  }

  /** It may throw, as on a full disk. */
  put(inputs: readonly Input[]): ShelvedList<Input> {
    const keyed = inputs.map(input => {
      const portable = this.#toPortable(input);
      return [keyOf(portable) + portable.fingerprint, portable] as const;
    });
    const byKey = new Map(keyed);
    return this.#shelf.putList(
      [...byKey.keys()].sort().map(key => byKey.get(key) as Input),
      keyOf,
    );
  }

  /** The inputs in parts. A part that lists share is always the same object. Undefined if one is lost. */
  readonly get = cached(({parts, rest}: ShelvedList<Input>): Input[][] | undefined => {
    const localize = (inputs?: Input[]) => inputs?.map(this.#toLocal);
    const lists = parts.map(name =>
      getOrCreate(this.#inputsByPart, name, () => localize(this.#shelf.get<Input[]>(name))),
    );
    return lists.includes(undefined) ? undefined : ([...lists, localize(rest)] as Input[][]);
  });
}
