import type {ComponentChildren} from 'preact';
import {sectionsFor, type Section, type Summary, type Topic} from '../../summary/Summary';
import type {Enhancements} from './Enhancements';
import {ErrorView} from './ErrorView';
import {FailuresView} from './FailuresView';
import {hasBars} from './ItemsView';
import {SectionView} from './SectionView';
import {TextView} from './TextView';
import {VerdictBanner} from './VerdictBanner';

interface Props extends Enhancements {
  summary: Summary;
  maxMessageLines: number;
  /** The tiles below the verdict. */
  figures: ComponentChildren;
  /** What goes above the rankings at the end, and what goes among them. */
  charts?: ComponentChildren;
  moreRankings?: ComponentChildren;
}

/** The whole summary, for the plain page and for the application's overview. */
export function SummaryView({
  summary,
  figures,
  charts,
  moreRankings,
  maxMessageLines,
  ...enhancements
}: Props) {
  const sectionsOf = (...topics: Topic[]): Section[] =>
    topics.flatMap(topic => sectionsFor(summary, 'page', topic));
  const show = (section: Section) => <SectionView section={section} {...enhancements} />;
  const lastSections = sectionsOf('coverage', 'tests', 'speed');
  return (
    <>
      <VerdictBanner headline={summary.headline} />
      {sectionsOf('notices').map(show)}
      {summary.runErrors.map(error => (
        <section class="card">
          <h2>Jest reported an error</h2>
          <ErrorView error={error} />
        </section>
      ))}
      {figures}
      {summary.coverage?.scope && <p class="news">{summary.coverage.scope}</p>}
      {summary.coverage?.notes.map(note => (
        <p class="news">
          <TextView text={note} />
        </p>
      ))}
      {sectionsOf('gates', 'suspects').map(show)}
      {summary.failures && (
        <FailuresView failures={summary.failures} maxMessageLines={maxMessageLines} {...enhancements} />
      )}
      {lastSections.filter(section => !hasBars(section)).map(show)}
      {charts}
      <div class="columns">
        {lastSections.filter(hasBars).map(show)}
        {moreRankings}
      </div>
    </>
  );
}
