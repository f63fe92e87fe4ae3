import {useMemo, useState} from 'preact/hooks';
import type {Attachment} from '../../../model/testFile';
import {describeAttachment, describeCallback, describeLogCut} from '../../../wording/logs';
import {cutEnd, printableLine} from '../../../wording/plainText';
import {AnsiText} from '../../components/AnsiText';
import type {PageLogsAndAttachments} from '../../pageData';
import {useBlock} from '../data/blocks';

// SVG can hold a script, so like HTML it is shown as text.
const IMAGE_CONTENT_TYPE = /^image\/(png|jpeg|gif|webp|avif|bmp)$/;
// This matches types such as `text/html`, `application/json` and `image/svg+xml`.
const TEXT_CONTENT_TYPE = /^text\/|[/+](json|xml|yaml|javascript)\b/;
const EXTENSIONS: Record<string, string | undefined> = {plain: 'txt', markdown: 'md', javascript: 'js'};
const MAX_TEXT_CHARS = 100_000;

const bytesOf = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), character => character.charCodeAt(0));

function decodeText(base64: string, contentType: string): string {
  let text = new TextDecoder().decode(bytesOf(base64));
  try {
    // JSON is indented only if parsing it loses nothing. A long number, for example, would lose digits.
    const value: unknown = contentType.includes('json') && JSON.parse(text);
    if (value && JSON.stringify(value) === text) text = JSON.stringify(value, null, 2);
  } catch {
    // Invalid JSON is shown as it is.
  }
  return cutEnd(text, MAX_TEXT_CHARS);
}

/** A name gets the extension of its type, as `png` for `image/png`, unless it has it. Plain text may have any. */
function fileNameOf({name, contentType}: Attachment): string {
  const [, subtype = ''] = /\/(?:x-)?([\w-]+)/.exec(contentType) ?? [];
  const extension = EXTENSIONS[subtype] ?? subtype;
  if (!/^\w{2,4}$/.test(extension)) return name;
  const fitting = subtype === 'plain' ? '[a-z]\\w{1,4}' : `${extension}|${subtype}`;
  return new RegExp(`\\.(${fitting})$`, 'i').test(name) ? name : `${name}.${extension}`;
}

function Picture({name, source}: {name: string; source: string}) {
  const [isEnlarged, setEnlarged] = useState(false);
  return (
    <button
      type="button"
      class="picture"
      aria-pressed={isEnlarged}
      title={isEnlarged ? 'Fit to the width' : 'Show at full size'}
      onClick={() => setEnlarged(!isEnlarged)}
    >
      <img alt={printableLine(name)} src={source} />
    </button>
  );
}

function download(name: string, base64: string): void {
  const link = document.createElement('a');
  link.download = name;
  link.href = URL.createObjectURL(new Blob([bytesOf(base64)], {type: 'application/octet-stream'}));
  link.click();
}

function AttachmentView({
  attachment,
  wasRetried,
}: {
  wasRetried: boolean;
  attachment: NonNullable<PageLogsAndAttachments['attachments']>[number];
}) {
  const {name, contentType} = attachment;
  const body = useBlock<string>(attachment.body);
  const text = useMemo(
    () => (body && TEXT_CONTENT_TYPE.test(contentType) ? decodeText(body, contentType) : undefined),
    [body],
  );
  return (
    <div class="log attachment">
      <div class="heading">
        <span class="path">
          {wasRetried && attachment.attempt && <span class="badge">attempt {attachment.attempt}</span>}{' '}
          {describeAttachment(attachment)}
        </span>
        {body !== undefined && (
          <button type="button" class="button" onClick={() => download(fileNameOf(attachment), body)}>
            Download
          </button>
        )}
      </div>
      {body && IMAGE_CONTENT_TYPE.test(contentType) && (
        <Picture name={name} source={`data:${contentType};base64,${body}`} />
      )}
      {text && (
        <pre>
          <AnsiText text={text} />
        </pre>
      )}
    </div>
  );
}

function classOfLogType(type: string): string {
  if (type === 'error') return 'failed';
  if (type === 'warn') return 'flaky';
  return 'skipped';
}

export function LogsAndAttachmentsView({
  owner,
  attempts = 1,
  ...output
}: PageLogsAndAttachments & {owner: 'test' | 'file'; attempts?: number}) {
  const {logs = [], attachments} = output;
  const cut = describeLogCut(output);
  return (
    <>
      {attachments && <h3>Attached to this {owner}</h3>}
      {attachments?.map(attachment => (
        <AttachmentView attachment={attachment} wasRetried={attempts > 1} />
      ))}
      {(logs.length > 0 || cut) && <h3>Console output of this {owner}</h3>}
      {cut && <p class="note">Not all output fitted: {cut}.</p>}
      {logs.map(({type, message, origin, beganIn, attempt}) => (
        <div class="log">
          {attempt && <span class="badge">attempt {attempt}</span>}{' '}
          <span class={`badge ${classOfLogType(type)}`}>{printableLine(type)}</span>{' '}
          {origin && <span class="path">{printableLine(origin)}</span>}{' '}
          {beganIn !== undefined && <span class="muted">{describeCallback(beganIn)}</span>}
          <pre>
            <AnsiText text={message} />
          </pre>
        </div>
      ))}
    </>
  );
}
