import * as v from 'valibot';

const LATEST_TIME_MS = 8.64e15;
const MAX_ATTEMPTS = 10_000;

const amount = v.pipe(v.number(), v.finite(), v.minValue(0));

export const FIELDS = {
  text: v.string(),
  texts: v.array(v.string()),
  amount,
  time: v.pipe(amount, v.maxValue(LATEST_TIME_MS)),
  attempts: v.pipe(amount, v.maxValue(MAX_ATTEMPTS)),
};

/** An error names the first field that is wrong, starting from `label`. */
export function parseAs<Output>(
  schema: v.GenericSchema<unknown, Output>,
  value: unknown,
  label: string,
): Output {
  const result = v.safeParse(schema, value, {abortEarly: true});
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new Error(
    `${[label, v.getDotPath(issue)].filter(Boolean).join('.')} is wrong: ${issue.message.slice(0, 200)}`,
  );
}
