import {useEffect, useState} from 'preact/hooks';
import {blockId, END_OF_VALUE, TEXT_MARK} from '../../pageData';
import type {Address} from '../../pageData';

function parseValues(bytes: Uint8Array): unknown[] {
  const decoder = new TextDecoder();
  const values: unknown[] = [];
  let start = 0;
  let end = bytes.indexOf(END_OF_VALUE);
  while (end !== -1) {
    const text = decoder.decode(bytes.subarray(start, end));
    values.push(text.startsWith(TEXT_MARK) ? text.slice(TEXT_MARK.length) : JSON.parse(text));
    start = end + 1;
    end = bytes.indexOf(END_OF_VALUE, start);
  }
  return values;
}

/** Reads the values of the block in the element with this id. */
export async function inflate(id: string): Promise<unknown[]> {
  const text = atob(document.getElementById(id)?.textContent ?? '');
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const inflated = new Response(bytes).body?.pipeThrough(new DecompressionStream('deflate-raw'));
  return parseValues(new Uint8Array(await new Response(inflated).arrayBuffer()));
}

const loading = new Map<number, Promise<unknown[]>>();
const loaded = new Map<number, unknown[]>();

/** Returns the value at an address. Each block is inflated only once. */
export async function load<T>([block, position]: Address): Promise<T> {
  const pending = loading.get(block) ?? inflate(blockId(block));
  loading.set(block, pending);
  const values = await pending;
  loaded.set(block, values);
  return values[position] as T;
}

/**
 * Returns the value at an address, or undefined until its block is inflated. For a damaged block it throws while
 * rendering, so that the view's error boundary shows the error.
 */
export function useBlock<T>(address?: Address): T | undefined {
  const [outcome, setOutcome] = useState<{error?: Error}>({});
  const values = address && loaded.get(address[0]);
  useEffect(() => {
    if (address && !values) {
      load(address).then(
        () => setOutcome({}),
        (error: Error) => setOutcome({error}),
      );
    }
  }, [address, values]);
  if (outcome.error) throw outcome.error;
  return address && (values?.[address[1]] as T | undefined);
}
