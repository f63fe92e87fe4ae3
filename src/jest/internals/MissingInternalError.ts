/*
 * This folder holds every use of something that is not part of Jest's public interface. Each function gives the thing
 * that it is named for, or throws this error with the reason. Its caller then turns its feature off, and says so once.
 */
export class MissingInternalError extends Error {
  constructor(what: string) {
    super(`this version of Jest has no ${what}`);
  }
}

export function required<T>(value: T | undefined | null, what: string): T {
  if (value === undefined || value === null) throw new MissingInternalError(what);
  return value;
}
