import {sumOf} from '../../../base/numbers';
import {groupBy} from '../../../base/records';
import {fileEndTime, fileMs, fileStartTime, warmUpMsOf} from '../../../model/time';
import {fileLabel, formatDuration, formatMegabytes} from '../../../wording/format';
import {ownPhaseSharesOf, PHASE_LABELS} from '../../../wording/phaseShares';
import {printableLine} from '../../../wording/plainText';
import {PhaseBar} from '../../components/TimeSplit';
import type {PageFile, PageRun} from '../data/loadRun';
import {testsOf} from '../data/subjectIds';
import {href} from '../route';
import {pathShortener} from './pathShortener';

// All of these are shares of the timeline's length.
const TICKS = [0, 0.25, 0.5, 0.75, 1];
const MIN_SHARE_FOR_HOLD_UP = 0.05;
const MIN_SHARE_FOR_LABEL = 0.06;
const MIN_SHARE_FOR_PHASES = 0.004;

/** Finds the file that ran longest while no other file was running. In a run with one worker, that is the slowest file. */
function findLongestAlone(files: PageFile[]): {file: PageFile; aloneMs: number} | undefined {
  const events = files
    .flatMap(file => [
      {at: fileStartTime(file), file},
      {at: fileEndTime(file), file},
    ])
    .sort((a, b) => a.at - b.at);
  const running = new Set<PageFile>();
  const aloneMsByFile = new Map<PageFile, number>();
  events.forEach(({at, file}, i) => {
    // A file's first event is its start, and its second is its end.
    if (running.has(file)) running.delete(file);
    else running.add(file);
    const [onlyFile] = running;
    if (!onlyFile || running.size > 1) return;
    // A file is not to blame for its warm-up.
    const from = Math.max(at, fileEndTime(onlyFile) - fileMs(onlyFile));
    const ms = Math.max(0, (events[i + 1]?.at ?? at) - from);
    aloneMsByFile.set(onlyFile, (aloneMsByFile.get(onlyFile) ?? 0) + ms);
  });
  const [longest] = [...aloneMsByFile].sort(([, a], [, b]) => b - a);
  if (!longest) return undefined;
  const [file, aloneMs] = longest;
  return aloneMs > 0 ? {file, aloneMs} : undefined;
}

/** The files of one run or shard. Shards start at different times, so each is drawn from its own start. */
interface Shard {
  label: string;
  files: PageFile[];
  start: number;
  ms: number;
}

function shardsOf(files: PageFile[]): Shard[] {
  const shards = [...groupBy(files, file => file.shard ?? '')].map(([label, shardFiles]) => {
    const start = shardFiles.reduce((time, file) => Math.min(time, fileStartTime(file)), Infinity);
    const end = shardFiles.reduce((time, file) => Math.max(time, fileEndTime(file)), 0);
    return {label, files: shardFiles, start, ms: Math.max(1, end - start)};
  });
  return shards.sort((a, b) => a.label.localeCompare(b.label, 'en', {numeric: true}));
}

interface BarsProps {
  file: PageFile;
  label: string;
  start: number;
  spanMs: number;
  isHoldUp: boolean;
  /** Each lane is one tab stop, and the arrow keys move within it. */
  isFirst: boolean;
}

function Bars({file, label, start, spanMs, isHoldUp, isFirst}: BarsProps) {
  const placeOf = (from: number, ms: number) => ({
    left: `${(100 * (from - start)) / spanMs}%`,
    width: `${(100 * ms) / spanMs}%`,
  });
  const [ms, warmUpMs] = [fileMs(file), warmUpMsOf(file.timing)];
  const heap = file.heapBytes === undefined ? '' : `, heap ${formatMegabytes(file.heapBytes)}`;
  const description = `${printableLine(fileLabel(file))}: ${formatDuration(ms)}${heap}${file.failed ? ', failed' : ''}`;
  return (
    <>
      {warmUpMs > 0 && (
        <span
          class="span warm-up"
          style={placeOf(fileStartTime(file), warmUpMs)}
          title={`${PHASE_LABELS.warmUp}: ${formatDuration(warmUpMs)}`}
        >
          {warmUpMs / spanMs >= MIN_SHARE_FOR_LABEL && <span class="name">{PHASE_LABELS.warmUp}</span>}
        </span>
      )}
      <a
        href={href(testsOf(file))}
        tabIndex={isFirst ? 0 : -1}
        aria-label={description}
        class={`span${file.failed ? ' failed' : ''}${isHoldUp ? ' hold-up' : ''}`}
        style={placeOf(fileEndTime(file) - ms, ms)}
        title={description}
      >
        {file.timing && ms / spanMs >= MIN_SHARE_FOR_PHASES && (
          <PhaseBar shares={ownPhaseSharesOf(file.timing)} />
        )}
        {ms / spanMs >= MIN_SHARE_FOR_LABEL && (
          <span class="name">{`${file.failed ? '✕ ' : ''}${printableLine(label)}`}</span>
        )}
      </a>
    </>
  );
}

function moveBetweenBars(event: KeyboardEvent): void {
  const step = {ArrowLeft: -1, ArrowRight: 1}[event.key];
  if (!step || event.altKey || event.metaKey) return;
  event.preventDefault();
  const bars = [...(event.currentTarget as Element).querySelectorAll('a')];
  bars[bars.indexOf(event.target as HTMLAnchorElement) + step]?.focus();
}

export function Timeline({run}: {run: PageRun}) {
  // Jest's own JSON output does not say which files ran side by side.
  const shards = shardsOf(run.files.filter(file => file.timing?.worker !== undefined));
  const [longest] = shards.toSorted((a, b) => b.ms - a.ms);
  if (!longest) return null;
  const spanMs = longest.ms;
  const shortPathOf = pathShortener(run.files.map(file => file.path));
  const wallMsOf = ({label}: Shard): number | undefined =>
    run.time.parts.find(part => (part.label ?? '') === label)?.wallMs;
  const outsideMs = (wallMsOf(longest) ?? 0) - spanMs;
  const longestAlone = findLongestAlone(longest.files);
  const holdUp =
    longestAlone && longestAlone.aloneMs >= MIN_SHARE_FOR_HOLD_UP * spanMs ? longestAlone : undefined;
  return (
    <section class="card">
      <h2>Timeline of test files</h2>
      <p class="note">
        {holdUp ? (
          <>
            <a href={href(testsOf(holdUp.file))}>{printableLine(fileLabel(holdUp.file))}</a> held the run up
            most: it ran alone for {formatDuration(holdUp.aloneMs)}.{' '}
          </>
        ) : (
          'No single file held the run up. '
        )}
        {outsideMs > 0 &&
          `Another ${formatDuration(outsideMs)} passed before the first file and after the last.`}
        {run.files.some(file => file.failed) && <span class="muted"> Files with failures are striped.</span>}
      </p>
      <div
        class="timeline"
        role="group"
        aria-label="Test files over time. The left and right arrows move between them"
        onKeyDown={moveBetweenBars}
      >
        {shards.map(shard => (
          <div class="shard">
            {shard.label && (
              <span class="muted">
                {printableLine(shard.label)}: {formatDuration(wallMsOf(shard) ?? shard.ms)}
              </span>
            )}
            {[...groupBy(shard.files, file => file.timing?.worker).values()].map(lane => {
              const busyMs = sumOf(lane, file => fileEndTime(file) - fileStartTime(file));
              return (
                <div class="worker">
                  <div class="lane">
                    {lane
                      .toSorted((a, b) => fileStartTime(a) - fileStartTime(b))
                      .map((file, i) => (
                        <Bars
                          isFirst={i === 0}
                          file={file}
                          label={shortPathOf(file.path)}
                          start={shard.start}
                          spanMs={spanMs}
                          isHoldUp={file === holdUp?.file}
                        />
                      ))}
                  </div>
                  <span class="idle">{formatDuration(Math.max(0, shard.ms - busyMs))} idle</span>
                </div>
              );
            })}
          </div>
        ))}
        <div class="ticks">
          {TICKS.map(tick => (
            <span>{formatDuration(tick * spanMs)}</span>
          ))}
        </div>
      </div>
    </section>
  );
}
