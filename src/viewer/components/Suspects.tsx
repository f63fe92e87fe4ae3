import type {Suspect, Suspicion} from '../../suspects/Suspicion';
import {
  describeBase,
  describeSuspect,
  EDITED_TEST_FILE,
  suspectLabel,
  TOP_SUSPECTS,
} from '../../wording/describeSuspects';
import {printableLine} from '../../wording/plainText';
import {SourceLink, type LinkToSource} from './SourceLink';

export function Suspects({suspicion, linkTo}: {suspicion?: Suspicion; linkTo?: LinkToSource}) {
  if (!suspicion) return null;
  const {suspects, editedTestPaths} = suspicion;
  const suspectItem = (suspect: Suspect) => (
    <li>
      <SourceLink label={suspectLabel(suspect)} href={linkTo?.(suspect.path, suspect.line)} />{' '}
      {describeSuspect(suspect, suspicion)}
    </li>
  );
  const editedItem = (path: string) => (
    <li>
      <SourceLink label={path} /> {EDITED_TEST_FILE}
    </li>
  );
  const folded = [
    ...suspects.slice(TOP_SUSPECTS).map(suspectItem),
    ...editedTestPaths.slice(TOP_SUSPECTS).map(editedItem),
  ];
  return (
    <section class="card changes" aria-label="Suspects">
      <header>
        <h2>Suspects</h2> <span class="muted">{describeBase(suspicion, printableLine)}</span>
      </header>
      <ul>
        {suspects.slice(0, TOP_SUSPECTS).map(suspectItem)}
        {editedTestPaths.slice(0, TOP_SUSPECTS).map(editedItem)}
      </ul>
      {folded.length > 0 && (
        <details>
          <summary class="muted">{folded.length} more</summary>
          <ul>{folded}</ul>
        </details>
      )}
    </section>
  );
}
