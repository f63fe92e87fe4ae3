// V8's coverage has offsets into a module's transformed code, which Jest converts with the source map in its cache.
import type {TestResult} from '@jest/reporters';
import {getOrCreate} from '../../base/records';
import {existsSync, join, readBytes} from '../../io/realFs';
import {writeWhole} from '../../io/writeWhole';
import type {Checkout} from '../../reuse/Checkout';
import {shortHash} from '../../reuse/Input';
import type {Shelf} from '../../reuse/Shelf';

type V8Coverage = NonNullable<TestResult['v8Coverage']>;
type Transform = NonNullable<V8Coverage[number]['codeTransformResult']>;

const INLINE_MAP =
  /(?<=\/\/# sourceMappingURL=data:application\/json;(?:charset=utf-8;)?base64,)[\w+/=]+(?=\s*$)/;

/** A module's transform. Both maps are text, so that their paths can be those of another checkout. */
interface StoredTransform extends Omit<Transform, 'code' | 'sourceMapPath'> {
  /** The code before and after its inline map. */
  code: [string, string?];
  inlineMap: string;
  sourceMap?: string;
}

export interface StoredScript {
  result: V8Coverage[number]['result'];
  /** The name of its transform, and the length that its code had. */
  transform?: {name: string; length: number};
}

/** A path in the code itself would move all later offsets in a checkout whose path is longer. */
export const holdsOnlyIn = (checkout: Checkout, coverage: V8Coverage = []): boolean =>
  coverage.some(({codeTransformResult: transform}) => checkout.isNamedInText(transform?.code ?? ''));

export class V8CoverageShelf {
  readonly #shelf: Shelf;
  readonly #mapsFolder: string;
  readonly #namesByCode = new Map<string, string>();
  readonly #transformsByName = new Map<string, Transform | undefined>();

  /** Source maps are written to Jest's `cacheDirectory` again. */
  constructor(shelf: Shelf, cacheDirectory: string) {
    this.#shelf = shelf;
    this.#mapsFolder = join(cacheDirectory, 'jest-debrief-source-maps');
  }

  put(coverage: V8Coverage): StoredScript[] {
    return coverage.map(({result, codeTransformResult: transform}) => {
      if (!transform) return {result};
      const key = shortHash(result.url + transform.code + transform.originalCode);
      const name = getOrCreate(this.#namesByCode, key, () => this.#write(transform));
      return {result, transform: {name, length: transform.code.length}};
    });
  }

  /** Undefined if a transform is gone or damaged. It may throw, as on a full disk. */
  get(stored: StoredScript[]): V8Coverage | undefined {
    const coverage: V8Coverage = [];
    for (const {result, transform: was} of stored) {
      const transform = was && getOrCreate(this.#transformsByName, was.name, () => this.#read(was.name));
      if (was && !transform) return undefined;
      if (was && transform) {
        // The inline map is last, so only the ranges of the whole module end after it.
        for (const range of result.functions.flatMap(each => each.ranges)) {
          if (range.endOffset >= was.length) range.endOffset += transform.code.length - was.length;
        }
      }
      coverage.push({codeTransformResult: transform, result});
    }
    return coverage;
  }

  #write({code, sourceMapPath, ...rest}: Transform): string {
    const hasMap = sourceMapPath && existsSync(sourceMapPath);
    return this.#shelf.put({
      ...rest,
      code: code.split(INLINE_MAP) as StoredTransform['code'],
      inlineMap: Buffer.from(INLINE_MAP.exec(code)?.[0] ?? '', 'base64').toString(),
      sourceMap: hasMap ? readBytes(sourceMapPath).toString() : undefined,
    } satisfies StoredTransform);
  }

  #read(name: string): Transform | undefined {
    const stored = this.#shelf.get<StoredTransform>(name);
    if (!stored) return undefined;
    const {code, inlineMap, sourceMap, ...rest} = stored;
    const sourceMapPath = sourceMap === undefined ? null : join(this.#mapsFolder, shortHash(sourceMap));
    if (sourceMapPath) writeWhole(sourceMapPath, sourceMap ?? '');
    return {...rest, code: code.join(Buffer.from(inlineMap).toString('base64')), sourceMapPath};
  }
}
