import {createRequire} from 'node:module';
import type {Config} from '@jest/types';
import {getOrCreate} from '../../../base/records';
import {existsSync, join, readBytes} from '../../../io/realFs';
import {writeWhole} from '../../../io/writeWhole';
import type {Checkout} from '../../../reuse/Checkout';
import {fingerprintOf} from '../../../reuse/fingerprints';
import type {Outline} from '../../../reuse/functions/Outline';
import {shortHash, type Input} from '../../../reuse/Input';
import {Shelf} from '../../../reuse/Shelf';
import type {Transformed} from '../../internals/runtime';
import {outlineFolderOf} from '../../protocol/ModuleJob';

// Taken before any test can stub it.
const {stringify} = JSON;

const OUTLINER = join(__dirname, 'outliner.js');
const SOURCE_MAP_COMMENT = /^\/\/# sourceMappingURL=.*/gm;

interface Transform {
  result: Transformed;
  syntax: Outline['syntax'];
  /** The names of its outlines, by `isWhole`. */
  names: Map<boolean, string | undefined>;
}

/** Outlines the modules that this process has transformed for one project. They are kept in Jest's cache, like the transforms. */
export class ModuleOutlines {
  /** How many modules it has parsed. */
  parsedCount = 0;
  readonly #folder: string;
  readonly #shelf: Shelf;
  readonly #checkout: Checkout;
  /** Null for a module that has been transformed in several ways, as for `import` and for `require`. */
  readonly #transforms = new Map<string, Transform | null>();
  #version?: string;

  constructor(project: Config.ProjectConfig, checkout: Checkout) {
    this.#folder = outlineFolderOf(project);
    this.#shelf = new Shelf(this.#folder, checkout);
    this.#checkout = checkout;
  }

  note(path: string, options: object, result: Transformed): void {
    const syntax = Object.fromEntries(
      Object.entries(options).filter(([name]) => name.startsWith('supports')),
    );
    const earlier = this.#transforms.get(path);
    const isOnlyWay = earlier === undefined || stringify(earlier?.syntax) === stringify(syntax);
    this.#transforms.set(path, isOnlyWay ? {result, syntax, names: new Map()} : null);
  }

  codeOf(path: string): string {
    return this.#transforms.get(path)?.result.code ?? '';
  }

  /** Gives a module's input the name of its outline. That of a whole module tells only whether other types change its code. */
  outlined(input: Input, {isWhole}: {isWhole: boolean}): Input {
    if (input.kind !== 'types' && (input.kind !== 'content' || isWhole)) return input;
    const transform = this.#transforms.get(input.path);
    if (!transform) return input;
    const outline = getOrCreate(transform.names, isWhole, () => {
      try {
        return isWhole ? this.#putWhole(transform) : this.#putByFunction(input.path, transform);
      } catch {
        // Then any change of the module makes its test files run.
        return undefined;
      }
    });
    return outline ? {...input, outline} : input;
  }

  readonly #hashOf = (value: unknown): string => shortHash(this.#checkout.portable(value));

  #putWhole({result: {code = ''}, syntax}: Transform): string {
    const hash = this.#hashOf(code.replace(SOURCE_MAP_COMMENT, ''));
    return this.#shelf.put({
      hash,
      counters: [],
      calls: [],
      inner: [],
      syntax,
      isWhole: true,
    } satisfies Outline);
  }

  #putByFunction(path: string, {result, syntax}: Transform): string | undefined {
    this.#version ??= fingerprintOf({kind: 'content', path: OUTLINER});
    const pointer = join(this.#folder, `of-${shortHash(this.#version + stringify(syntax) + result.code)}`);
    const known = existsSync(pointer) ? readBytes(pointer).toString() : undefined;
    if (known && this.#shelf.has(known)) return known;
    this.parsedCount++;
    const {outline} = createRequire(__filename)(OUTLINER) as typeof import('./outliner');
    const body = outline(path, result, {isEsModule: Boolean(syntax.supportsStaticESM), hashOf: this.#hashOf});
    const name = body && this.#shelf.put({...body, syntax, isWhole: false} satisfies Outline);
    if (name) writeWhole(pointer, name);
    return name;
  }
}
