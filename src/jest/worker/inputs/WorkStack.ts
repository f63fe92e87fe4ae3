import {isPromise} from 'node:util/types';

/**
 * Whose work is going on. Under `jest`, it is Jest's or our own, and nothing is recorded. `loader` is Node's own, which loads
 * only code outside the sandbox.
 */
export type Work = 'jest' | 'loader' | 'transformer' | 'tsJest' | 'environment' | 'test';

/** It gets the value, or nothing after an error. */
type OnEnd = (value?: unknown) => void;

function untilSettled<Result>(call: () => Result, onEnd: OnEnd): Result {
  let result: Result | undefined;
  try {
    return (result = call());
  } finally {
    if (isPromise(result)) result.then(onEnd, () => onEnd());
    else onEnd(result);
  }
}

/** Knows whose work is going on in this process. */
export class WorkStack {
  /** Synchronous work, which nests. */
  readonly #nested: Work[] = [];
  /** Work that is being awaited. Anything may happen meanwhile, and counts as part of it. */
  readonly #awaited: {work: Work}[] = [];

  get innermost(): Work | undefined {
    return this.#nested.at(-1) ?? this.awaited;
  }

  get awaited(): Work | undefined {
    return this.#awaited.at(-1)?.work;
  }

  enter(work: Work): void {
    this.#nested.push(work);
  }

  leave(): void {
    this.#nested.pop();
  }

  during<Result>(work: Work, call: () => Result): Result {
    this.enter(work);
    try {
      return call();
    } finally {
      this.leave();
    }
  }

  /** The work lasts until the returned function is called. */
  begin(work: Work): () => void {
    const awaited = {work};
    this.#awaited.push(awaited);
    return () => {
      if (this.#awaited.includes(awaited)) this.#awaited.splice(this.#awaited.indexOf(awaited), 1);
    };
  }

  /** The work lasts until `call` has ended, with the promise that it may give. */
  awaiting<Result>(work: Work, call: () => Result): Result {
    return untilSettled(call, this.begin(work));
  }

  /** Like `awaiting`, but what `call` does at once nests in the present work. */
  lasting<Result>(work: Work, call: () => Result, onEnd: OnEnd = () => undefined): Result {
    const callNested = (): Result => {
      const result = this.during(work, call);
      return isPromise(result) ? this.awaiting(work, () => result) : result;
    };
    return untilSettled(callNested, onEnd);
  }

  abandonAwaited(): void {
    this.#awaited.length = 0;
  }
}
