import {printableLine} from '../../wording/plainText';

/** A path on one line. Where it does not fit, its folders are cut, so that the file's name stays. */
export function PathLabel({path}: {path: string}) {
  const label = printableLine(path);
  const nameStart = label.lastIndexOf('/', label.length - 2);
  if (nameStart <= 0) return <>{label}</>;
  // A screen reader gets the title, because it would read the two parts as two words.
  return (
    <span title={label}>
      <span aria-hidden="true">
        <span class="folders" style={{'--name-chars': label.length - nameStart}}>
          {label.slice(0, nameStart)}
        </span>
        {label.slice(nameStart)}
      </span>
    </span>
  );
}
