// The page's "Copy as Markdown" uses this too.
import {plural} from '../../base/text';
import {briefFailure, briefText, DEFAULT_BRIEF_LIMITS} from '../../failures/briefFailure';
import type {LogsAndAttachments} from '../../model/testFile';
import type {Cause, FailedTest} from '../../summary/Summary';
import {logLines} from '../../wording/logs';
import {plainText} from '../../wording/plainText';
import {spanLabel, text} from '../../wording/text';
import {codeBlock, escape, ICONS, inlineCode, MAX_LISTED, paragraphs, textMarkdown} from './syntax';

/** What is copied is pasted into an issue or a chat, where there is more room than in a report. */
const COPY_LIMITS = {...DEFAULT_BRIEF_LIMITS, messageLines: 200, frames: 20};

function titleOf({test, file, elsewhere, history, quarantine}: FailedTest): string {
  const subject = test ? inlineCode(spanLabel(test)) : 'Suite failed to run';
  const place = textMarkdown(text`${file}${elsewhere && text`, at ${elsewhere}`}`);
  const notes = history.map(note => ` (**${textMarkdown(note.text)}**)`).join('');
  return `- ${ICONS.failed} ${subject} in ${place}${notes}${quarantine === undefined ? '' : `, **quarantined** ${escape(quarantine)}`}`;
}

export function causeMarkdown(
  {count, tests, details}: Cause,
  maxTitles = MAX_LISTED,
  limits = DEFAULT_BRIEF_LIMITS,
): string {
  const titles = tests.slice(0, maxTitles).map(titleOf);
  if (count > titles.length) titles.push(`- … and ${plural(count - titles.length, 'more failure')}`);
  const {introduction, error, otherMessages = []} = details ?? {};
  return paragraphs([
    titles.join('\n'),
    introduction && textMarkdown(text`${introduction}. The first:`),
    error && codeBlock(briefText(briefFailure(error, limits))),
    ...(otherMessages.length > 0 ? ['The others differ:', codeBlock(otherMessages.join('\n'))] : []),
  ]);
}

function logsMarkdown(output: LogsAndAttachments | undefined, owner: string): string | undefined {
  const lines = logLines(output ?? {});
  if (lines.length === 0) return undefined;
  return paragraphs([`Console output of ${owner}:`, codeBlock(plainText(lines.join('\n')))]);
}

/** Describes a cause for someone who does not have the report. */
export function standaloneCauseMarkdown(cause: Cause): string {
  const {details, count} = cause;
  const first = count > 1 ? 'first ' : '';
  return `${paragraphs([
    causeMarkdown(cause, Infinity, COPY_LIMITS),
    logsMarkdown(details?.testOutput, `the ${first}test`) ??
      logsMarkdown(details?.fileOutput, `the ${first}file`),
    details && paragraphs(['Rerun:', codeBlock(details.rerunCommand, 'sh')]),
  ])}\n`;
}
