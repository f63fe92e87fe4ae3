import {capitalize} from '../../base/text';
import type {Finding} from '../../gates/Gate';
import {GATE_LABELS} from '../../wording/format';
import {printableLine} from '../../wording/plainText';
import type {Headline} from '../headline';
import {GateIcon} from './StatusIcon';

const STATUS_ORDER = {failed: 0, skipped: 1, passed: 2};

const FINDINGS_IN_VIEW = 4;

function Findings({findings}: {findings: Finding[]}) {
  return (
    <ul class="findings">
      {findings.map(({status, text}) => (
        <li class={status}>
          <GateIcon status={status} /> <span>{printableLine(text)}</span>
        </li>
      ))}
    </ul>
  );
}

/** Passed gates and long lists are folded, so that the failures below stay on the first screen. */
export function GateList({gates, link}: Pick<Headline, 'gates'> & {link?: string}) {
  if (gates.length === 0) return null;
  return (
    <section class="card gates" aria-label="Gates">
      {link && (
        <a class="gates-link" href={link}>
          See the files
        </a>
      )}
      {gates.map(({name, status, findings}) => {
        const ranked = [...findings].sort((a, b) => STATUS_ORDER[a.status] - STATUS_ORDER[b.status]);
        // A single extra finding takes no more room than the line that would fold it.
        const shownCount = ranked.length > FINDINGS_IN_VIEW + 1 ? FINDINGS_IN_VIEW : ranked.length;
        const folded = ranked.slice(shownCount);
        return (
          <details open={status !== 'passed'}>
            <summary>
              <strong>{capitalize(name)}</strong> <span class={`badge ${status}`}>{GATE_LABELS[status]}</span>
            </summary>
            <Findings findings={ranked.slice(0, shownCount)} />
            {folded.length > 0 && (
              <details class="muted">
                <summary>{folded.length} more</summary>
                <Findings findings={folded} />
              </details>
            )}
          </details>
        );
      })}
    </section>
  );
}
