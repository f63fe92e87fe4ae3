import {accessSync} from 'node:fs';
import {createRequire} from 'node:module';
import path from 'node:path';
import {pathToFileURL} from 'node:url';
import {parse, printParseErrorCode} from 'jsonc-parser/lib/esm/main.js';
import type {ParseError} from 'jsonc-parser/lib/esm/main.js';
import {describeValue, isRecord} from '../base/records';
import {readText} from '../io/readAsUtf8';
import {reading, readJsonFile} from '../io/json/readJsonFile';

const MAX_CONFIG_MIB = 16;

async function runModule(file: string): Promise<unknown> {
  accessSync(file);
  if (/ts$/.test(file)) {
    // TypeScript needs the loader that the project's Jest has chosen.
    const fromJest = createRequire(createRequire(file).resolve('jest/package.json'));
    const load = createRequire(fromJest.resolve('@jest/core/package.json'));
    const {readInitialOptions} = load('jest-config') as {
      readInitialOptions: (file: string) => Promise<{config: unknown}>;
    };
    return (await readInitialOptions(file)).config;
  }
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the bundler would turn import() into require()
  const importModule = new Function('url', 'return import(url)') as (
    url: string,
  ) => Promise<{default: unknown}>;
  const {default: exported} = await importModule(pathToFileURL(file).href);
  return typeof exported === 'function' ? (exported as () => unknown)() : exported;
}

async function parseWithComments(file: string): Promise<unknown> {
  const text = await readText(file, MAX_CONFIG_MIB);
  if (text.trim() === '') throw new Error('it is empty');
  if (text.includes('\ufffd')) throw new Error('it is not UTF-8 or UTF-16 text; save it as UTF-8');
  // A package manager's banner may come before what `jest --showConfig` printed.
  if (!/^\s*[{/]/.test(text)) {
    return readJsonFile(file, json => json.value()).catch((error: Error) =>
      Promise.reject(error.cause as Error),
    );
  }
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, {allowTrailingComma: true});
  if (!errors[0]) return value;
  const line = text.slice(0, errors[0].offset).split('\n').length;
  throw new Error(`it is not valid JSON at line ${line}: ${printParseErrorCode(errors[0].error)}`);
}

/** JSON, with or without comments, or a module. A module is run, so only the user may name the file. */
export const readConfigFile = (file: string): Promise<Record<string, unknown>> =>
  reading(file, async () => {
    const content = await (/\.[cm]?[jt]s$/.test(file)
      ? runModule(path.resolve(file))
      : parseWithComments(file));
    if (!isRecord(content)) throw new Error(`it gives ${describeValue(content)}, not an object`);
    return content;
  });
