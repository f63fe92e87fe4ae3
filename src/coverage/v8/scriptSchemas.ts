import * as v from 'valibot';
import type {ScriptCode, ScriptRanges} from './script';

const integer = v.pipe(v.number(), v.safeInteger());
const size = v.pipe(integer, v.minValue(0), v.maxValue(2 ** 31));
const positive = v.pipe(size, v.minValue(1));

const LINE_LAYOUT_FIELDS = {
  lengths: v.pipe(v.array(size), v.nonEmpty()),
  crlf: v.array(size),
  ignored: v.array(size),
};

/** `SourceLayout` in script.ts explains each key. */
const sourceLayout = v.object({
  ...LINE_LAYOUT_FIELDS,
  path: v.pipe(v.string(), v.nonEmpty(), v.excludes('\0')),
  misnamed: v.optional(v.boolean()),
});

/** `FunctionRanges` in script.ts explains each key. */
const functionRanges = v.pipe(
  v.object({
    name: v.string(),
    isBlockCoverage: v.boolean(),
    rank: size,
    times: positive,
    offsets: v.array(integer),
    // Negative counts are allowed, because the V8 engine's counters can overflow.
    counts: v.pipe(v.array(integer), v.nonEmpty()),
  }),
  v.check(({offsets, counts}) => offsets.length === 2 * counts.length, 'Expected two offsets for each count'),
);

/** The two parts have their own schemas, so that `code` need not be validated again when it repeats. */
export const V8_SCRIPT_SCHEMA = v.object({code: v.unknown(), ranges: v.unknown()});

export const SCRIPT_CODE_SCHEMA: v.GenericSchema<unknown, ScriptCode | null> = v.nullable(
  v.object({
    wrapperLength: size,
    sources: v.pipe(v.array(sourceLayout), v.nonEmpty()),
    generated: v.optional(v.object({...LINE_LAYOUT_FIELDS, mappings: v.string()})),
  }),
);

export const SCRIPT_RANGES_SCHEMA: v.GenericSchema<unknown, ScriptRanges | null> = v.nullable(
  v.object({loads: positive, functions: v.array(functionRanges)}),
);
