import {ABSENT, listFingerprint, shortHash, type NamedSubject} from './Input';

/** Node's native code reads these, where nothing can observe it. docs/reference/runner.md has the same list. */
export const READ_BY_NODE = `
  TZ LANG LANGUAGE LC_ALL LC_MESSAGES TMPDIR TMP TEMP HOME USERPROFILE NODE_OPTIONS NODE_PATH NODE_ICU_DATA
  NODE_EXTRA_CA_CERTS NODE_PENDING_DEPRECATION NODE_PRESERVE_SYMLINKS NODE_NO_WARNINGS NODE_DEBUG OPENSSL_CONF
  UV_THREADPOOL_SIZE`
  .trim()
  .split(/\s+/);

/** Jest sets this one itself, and a file may run in any worker. */
const SET_BY_JEST = 'JEST_WORKER_ID';

/** A name in `ignoreEnv` may end with `*`. */
export const isIgnoredVariable = (name: string, ignoreEnv: readonly string[] = []): boolean =>
  name === SET_BY_JEST ||
  ignoreEnv.some(given => (given.endsWith('*') ? name.startsWith(given.slice(0, -1)) : name === given));

export const isOfVariables = (subject: {kind: string}): subject is NamedSubject =>
  subject.kind === 'variable' || subject.kind === 'variableNames';

/** The fingerprint of a `variable` or of `variableNames`. It never holds a value. */
export function variableFingerprint(
  {kind, name}: NamedSubject,
  env: NodeJS.ProcessEnv,
  ignoreEnv?: readonly string[],
): string {
  const counts = (each: string): boolean => !isIgnoredVariable(each, ignoreEnv);
  if (kind === 'variableNames') {
    return listFingerprint(
      Object.keys(env).filter(each => counts(each) && each.toUpperCase().startsWith(name)),
    );
  }
  const found =
    process.platform === 'win32'
      ? Object.keys(env).find(each => each.toUpperCase() === name.toUpperCase())
      : name;
  const isSet = found !== undefined && Object.hasOwn(env, found) && counts(found);
  return isSet ? shortHash(`${name}=${env[found]}`) : ABSENT;
}
