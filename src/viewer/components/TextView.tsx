import {fileLabel} from '../../wording/format';
import {printableLine} from '../../wording/plainText';
import {spanLabel, type Span, type Text} from '../../wording/text';
import type {Enhancements} from './Enhancements';

function SpanView({span, linkTo}: Enhancements & {span: Span}) {
  const label = printableLine(spanLabel(span));
  if (typeof span === 'string') return <>{label}</>;
  const href = linkTo?.(span);
  const linked = href ? <a href={href}>{label}</a> : label;
  if (span.kind !== 'test') return <code>{linked}</code>;
  if (span.followsItsFile) return <>{linked}</>;
  return (
    <>
      {linked} <span class="path">{printableLine(fileLabel(span))}</span>
    </>
  );
}

export const TextView = ({text, linkTo}: Enhancements & {text: Text}) => (
  <>
    {text.map(span => (
      <SpanView span={span} linkTo={linkTo} />
    ))}
  </>
);
