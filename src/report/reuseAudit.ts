import type {TestFile} from '../model/testFile';

/** What a run with `reuse: false` has found out about reuse. */
export interface ReuseAudit {
  /** How many files ran although they could have been reused. */
  checked: number;
  /** Those of them that failed. */
  missed: TestFile[];
}

/** Undefined for a run that audits nothing. */
export function reuseAuditOf(files: readonly TestFile[]): ReuseAudit | undefined {
  if (files.every(file => file.audit === undefined)) return undefined;
  const checked = files.filter(({audit}) => audit === 'confirmed' || audit === 'missed');
  return {checked: checked.length, missed: checked.filter(({audit}) => audit === 'missed')};
}
