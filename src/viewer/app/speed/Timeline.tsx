import {sumOf} from '../../../base/numbers';
import {groupBy} from '../../../base/records';
import {fileDurationMs, fileEndTime, fileOwnMs, fileStartTime} from '../../../model/time';
import {fileLabel, formatDuration, formatMegabytes} from '../../../wording/format';
import {ownPhaseSharesOf, PHASE_LABELS} from '../../../wording/phaseShares';
import {printableLine} from '../../../wording/plainText';
import {PhaseBar} from '../../components/TimeSplit';
import type {PageFile, PageRun} from '../data/loadRun';
import {go, href} from '../route';
import {testsOf} from '../tests/query';

// All of these are shares of the timeline's length.
const TICKS = [0, 0.25, 0.5, 0.75, 1];
const MIN_SHARE_FOR_HOLD_UP = 0.05;
const MIN_SHARE_FOR_LABEL = 0.06;
const MIN_SHARE_FOR_PHASES = 0.004;

/**
 * Spreads the files over lanes, which stand for workers. Jest does not say which worker ran a file, so each file goes
 * to the lane that is free first.
 */
function intoLanes(files: PageFile[], workers = Infinity): PageFile[][] {
  const lanes: {files: PageFile[]; end: number}[] = [];
  for (const file of [...files].sort((a, b) => fileStartTime(a) - fileStartTime(b))) {
    let [lane] = [...lanes].sort((a, b) => a.end - b.end);
    // A new lane opens if all lanes are busy when the file starts, unless every worker already has one.
    if (!lane || (lane.end > fileStartTime(file) && lanes.length < workers)) {
      lane = {files: [], end: 0};
      lanes.push(lane);
    }
    lane.files.push(file);
    lane.end = fileEndTime(file);
  }
  return lanes.map(lane => lane.files);
}

/** Finds the file that ran longest while no other file was running. In a run with one worker, that is the slowest file. */
function findLongestAlone(files: PageFile[]): {file: PageFile; aloneMs: number} | undefined {
  const events = files
    .flatMap(file => [
      // A file is not to blame for its worker's warm-up.
      {at: fileEndTime(file) - fileOwnMs(file), file},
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
    const nextEventAt = events[i + 1]?.at ?? at;
    aloneMsByFile.set(onlyFile, (aloneMsByFile.get(onlyFile) ?? 0) + nextEventAt - at);
  });
  const [longest] = [...aloneMsByFile].sort(([, a], [, b]) => b - a);
  if (!longest) return undefined;
  const [file, aloneMs] = longest;
  return aloneMs > 0 ? {file, aloneMs} : undefined;
}

export function Timeline({run}: {run: PageRun}) {
  const {files, time} = run;
  const {headline} = run.summary;
  const start = files.reduce((time, file) => Math.min(time, fileStartTime(file)), Infinity);
  const end = files.reduce((time, file) => Math.max(time, fileEndTime(file)), 0);
  const spanMs = Math.max(1, end - start);
  const outsideMs = headline.endTime - headline.startTime - spanMs;
  const longestAlone = findLongestAlone(files);
  const holdUp =
    longestAlone && longestAlone.aloneMs >= MIN_SHARE_FOR_HOLD_UP * spanMs ? longestAlone : undefined;
  const shards = [...groupBy(files, file => file.shard ?? '')].sort(([a], [b]) =>
    a.localeCompare(b, 'en', {numeric: true}),
  );

  const placeOf = (from: number, ms: number) => ({
    left: `${(100 * (from - start)) / spanMs}%`,
    width: `${(100 * ms) / spanMs}%`,
  });
  const renderWarmUp = (file: PageFile) => {
    const ms = file.timing?.warmUpMs;
    if (!ms) return null;
    return (
      <span
        class="span warm-up"
        style={placeOf(fileStartTime(file), ms)}
        title={`${PHASE_LABELS.warmUp}: ${formatDuration(ms)}`}
      >
        {ms / spanMs >= MIN_SHARE_FOR_LABEL && PHASE_LABELS.warmUp}
      </span>
    );
  };
  const renderBar = (file: PageFile) => {
    const share = fileOwnMs(file) / spanMs;
    const heap = file.heapBytes === undefined ? '' : `, heap ${formatMegabytes(file.heapBytes)}`;
    return (
      <span
        class={`span${file.failed ? ' failed' : ''}${file === holdUp?.file ? ' hold-up' : ''}`}
        style={placeOf(fileEndTime(file) - fileOwnMs(file), fileOwnMs(file))}
        title={`${printableLine(fileLabel(file))}: ${formatDuration(fileOwnMs(file))}${heap}${file.failed ? ', failed' : ''}`}
        onClick={() => go(testsOf(file))}
      >
        {file.timing && share >= MIN_SHARE_FOR_PHASES && <PhaseBar shares={ownPhaseSharesOf(file.timing)} />}
        {share >= MIN_SHARE_FOR_LABEL &&
          `${file.failed ? '✕ ' : ''}${printableLine(file.path.replace(/.*\//, ''))}`}
      </span>
    );
  };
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
        {outsideMs > 0 && `Start-up and coverage took another ${formatDuration(outsideMs)}.`}
        {files.some(file => file.failed) && <span class="muted"> Files with failures are striped.</span>}
      </p>
      <div
        class="timeline"
        role="img"
        aria-label="Test files over time; the slowest are listed below"
        tabIndex={0}
      >
        {shards.map(([shard, shardFiles]) => {
          const part = time.parts.find(({label = ''}) => label === shard);
          return (
            <div class="shard">
              {shard && (
                <span class="muted">
                  {printableLine(shard)}
                  {part && `: ${formatDuration(part.wallMs)}`}
                </span>
              )}
              {intoLanes(shardFiles, shardFiles[0].timing && part?.workers).map(lane => (
                <div class="worker">
                  <div class="lane">
                    {lane.map(renderWarmUp)}
                    {lane.map(renderBar)}
                  </div>
                  <span class="idle">
                    {formatDuration(Math.max(0, spanMs - sumOf(lane, fileDurationMs)))} idle
                  </span>
                </div>
              ))}
            </div>
          );
        })}
        <div class="ticks">
          {TICKS.map(tick => (
            <span>{formatDuration(tick * spanMs)}</span>
          ))}
        </div>
      </div>
    </section>
  );
}
