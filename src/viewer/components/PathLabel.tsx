import {printableLine} from '../../wording/plainText';

/** A path on one line. Where it does not fit, its start is cut, so that the file's name and its nearest folders stay. */
export function PathLabel({path}: {path: string}) {
  const label = printableLine(path);
  return (
    <span class="path-label" title={label}>
      <bdo dir="ltr">{label}</bdo>
    </span>
  );
}
