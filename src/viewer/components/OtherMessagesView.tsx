import type {OtherMessages} from '../../failures/otherMessages';

/** What sets the other failures of a group apart from the one that is shown. */
export function OtherMessagesView({otherMessages}: {otherMessages?: OtherMessages}) {
  if (!otherMessages) return null;
  return (
    <div class="error">
      <strong>{otherMessages.headline}. The others differ:</strong>
      <pre>{otherMessages.others.join('\n')}</pre>
    </div>
  );
}
