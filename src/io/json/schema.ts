import * as v from 'valibot';

// This is the latest time that a Date can hold.
const LATEST_TIME_MS = 8.64e15;
const MAX_ATTEMPTS = 10_000;
const MAX_MESSAGE_CHARS = 200;

const amount = v.pipe(v.number(), v.finite(), v.minValue(0));

/** Schemas for the kinds of field that several input formats have. */
export const FIELDS = {
  text: v.string(),
  texts: v.array(v.string()),
  amount,
  time: v.pipe(amount, v.maxValue(LATEST_TIME_MS)),
  attempts: v.pipe(amount, v.maxValue(MAX_ATTEMPTS)),
};

/** The path of every field of a type, however deep, such as `timing.phases.load`. */
type FieldsOf<Type> = Type extends ReadonlyMap<unknown, infer Item> | readonly (infer Item)[]
  ? FieldsOf<Item>
  : Type extends object
    ? {[Key in keyof Type & string]: Key | `${Key}.${FieldsOf<Type[Key]>}`}[keyof Type & string]
    : never;

type MissingFields<Type, Schema extends v.GenericSchema> = Exclude<
  FieldsOf<Type>,
  FieldsOf<v.InferOutput<Schema>>
>;

/**
 * A schema drops the fields that it does not know, and TypeScript accepts one that lacks an optional field. A schema that
 * passes through here compiles only if it has every field of `Type`. The compiler's error names those that are missing.
 */
export const schemaOf =
  <Type>() =>
  <Schema extends v.GenericSchema<unknown, Type>>(
    schema: Schema & Record<`missing field: ${MissingFields<Type, Schema> & string}`, never>,
  ): v.GenericSchema<unknown, Type> =>
    schema;

/**
 * Validates a value against a schema. The error gives the path of the first invalid field, starting from
 * `label`.
 */
export function parseAs<Output>(
  schema: v.GenericSchema<unknown, Output>,
  value: unknown,
  label: string,
): Output {
  const result = v.safeParse(schema, value, {abortEarly: true});
  if (result.success) return result.output;
  const [issue] = result.issues;
  const fieldPath = [label, v.getDotPath(issue)].filter(Boolean).join('.');
  throw new Error(`${fieldPath} is wrong: ${issue.message.slice(0, MAX_MESSAGE_CHARS)}`);
}
