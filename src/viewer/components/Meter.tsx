/** The limits are those at which Istanbul's reports change colour by default (its "watermarks"). */
function levelOf(pct: number): string {
  if (pct >= 80) return 'high';
  if (pct >= 50) return 'medium';
  return 'low';
}

/** A bar beside a percentage that is also given as text. */
export function Meter({pct}: {pct: number}) {
  return (
    <span class={`meter ${levelOf(pct)}`} aria-hidden="true">
      <span style={{width: `${pct}%`}} />
    </span>
  );
}
