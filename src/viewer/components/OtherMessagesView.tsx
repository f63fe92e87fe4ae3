import type {OtherMessages} from '../../failures/otherMessages';

/** What sets the other failures of a group apart from the one that is shown. */
export function OtherMessagesView({differing}: {differing?: OtherMessages}) {
  if (!differing) return null;
  return (
    <div class="error">
      <strong>{differing.headline}. The others differ:</strong>
      <pre>{differing.others.join('\n')}</pre>
    </div>
  );
}
