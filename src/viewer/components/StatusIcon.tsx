import type {GateStatus} from '../../model/report';
import type {TestStatus} from '../../model/testFile';
import {GATE_LABELS, STATUS_LABELS} from '../../wording/format';

const SYMBOLS = {passed: '✓', failed: '✕', skipped: '○', pending: '…', flaky: '↻'};

/** A shape as well as a colour, and a word for screen readers. */
export function StatusMark({status, label}: {status: TestStatus | 'flaky'; label?: string}) {
  return (
    <span
      class={`mark ${status}`}
      role="img"
      aria-label={label ?? (status === 'flaky' ? 'Flaky' : STATUS_LABELS[status])}
    >
      {SYMBOLS[status]}
    </span>
  );
}

export function GateMark({status}: {status: GateStatus}) {
  return <StatusMark status={status} label={GATE_LABELS[status]} />;
}
