import {normalizePath, pathBelow, withSlash} from '../base/paths';
import {errorMessage} from '../base/text';
import {EntryReader} from '../coverage/read/EntryReader';
import {ProgressLine} from '../io/ProgressLine';
import type {Run} from '../model/run';
import {prefixer, remainingFilter, shardsWithoutCoverage} from '../shards/validate/acrossShards';
import {TestFileAssignments} from '../shards/validate/TestFileAssignments';
import {placeRerun} from '../shards/placeInRepository';
import {readShardHeader} from '../shards/format/readShard';
import {recordedSettings, type RecordedSettings} from '../shards/recordedSettings';
import type {ShardHeader} from '../shards/format/schemas';
import {ShardReader} from '../shards/format/ShardReader';
import {ExpectedShards, type Shard} from '../shards/validate/ExpectedShards';
import {locateShards} from './locateShards';
import {readPlainInput} from './readPlainInput';
import {Roots} from './Roots';
import {RunAssembler} from './RunAssembler';

export interface InputFlags {
  root?: string[];
  allowMissingShards?: boolean;
  skipInvalid?: boolean;
  whole?: boolean;
}

export interface MergedInputs {
  run: Run;
  /** Where the project is on this machine. */
  rootDir: string;
  recorded: RecordedSettings;
  /** Some input was a test run, and not only coverage. */
  hasTests: boolean;
}

/** Reads the inputs one at a time into one run. An input counts whole or not at all. */
export async function mergeInputs(
  files: readonly string[],
  flags: InputFlags,
  {acceptSummary = false, mustBeWhole = false} = {},
): Promise<MergedInputs> {
  const skipped: string[] = [];
  const attempt = (work: () => Promise<void>): Promise<void> =>
    work().catch((error: unknown) => {
      if (!flags.skipInvalid) {
        throw new Error(
          `${errorMessage(error)}.${files.length > 1 && !mustBeWhole ? '\nWith --skip-invalid, the rest is merged without it.' : ''}`,
        );
      }
      skipped.push(`Skipped: ${errorMessage(error)}.`);
    });

  // The headers come first: only all of them together tell which shard is the foreign one.
  const inputs: {file: string; header?: ShardHeader}[] = [];
  for (const file of files) {
    await attempt(async () => void inputs.push({file, header: await readShardHeader(file)}));
  }
  const shards = inputs.filter((input): input is Shard => input.header !== undefined);
  locateShards(shards);
  const roster = new ExpectedShards(shards);
  const prefixOf = prefixer(shards);
  const roots = new Roots(
    flags.root ?? [],
    shards.map(({header}) => withSlash(header.rootDir).slice(0, -prefixOf(header).length || undefined)),
    shards.some(({header}) => prefixOf(header)) ? undefined : shards[0]?.header,
  );

  const entryReader = new EntryReader(path => roots.place(path));
  const assembler = new RunAssembler();
  const shardReader = new ShardReader(entryReader, path => assembler.hasSource(path));
  const ledger = new TestFileAssignments();
  const labelIfSeveral = (label: string): string | undefined => (files.length > 1 ? label : undefined);
  const read = async (file: string, header?: ShardHeader): Promise<void> => {
    if (!header) {
      const input = await readPlainInput(file, {
        entryReader,
        roots,
        acceptSummary,
      });
      return assembler.add(input, file, {label: labelIfSeveral(file)});
    }
    const shard = {file, header};
    roster.check(shard);
    const input = await shardReader.read(file, prefixOf(header));
    // The command must work where the merge runs.
    const wayToRoot = prefixOf(header) || pathBelow(normalizePath(process.cwd()), withSlash(roots.local));
    input.run.rerun = placeRerun(header, wayToRoot ?? '', prefixOf(header));
    ledger.enter(roster.runOf(shard), shard, input, prefixOf(header));
    await assembler.add(input, file, {
      label: labelIfSeveral(roster.label(shard)),
      isShard: header.total > 1 && !roster.hasSeveralRuns,
      isPlanned: input.plan !== undefined,
    });
    input.addRepeats();
    roster.admit(shard);
  };

  const progress = new ProgressLine(process.stderr, process.env);
  try {
    for (const [i, {file, header}] of inputs.entries()) {
      progress.show(`Reading ${i + 1}/${inputs.length}: ${file}`);
      await attempt(() => read(file, header));
    }
  } finally {
    progress.clear();
  }
  if (skipped.length === files.length) throw new Error(`No input could be read.\n${skipped.join('\n')}`);

  const missing = roster.missing();
  // Each skipped file may have been one of the missing shards.
  if (missing.count > skipped.length && !flags.allowMissingShards) {
    throw new Error(
      `${missing.messages.join('.\n')}.\n` +
        (roster.hasSeveralRuns
          ? 'These are separate runs, as their Jest configurations or arguments differ. '
          : '') +
        `A shard that gets no tests writes its file only with Jest's --passWithNoTests.` +
        (mustBeWhole ? '' : ' With --allow-missing-shards, the rest is merged.'),
    );
  }

  const ranNowhere = ledger.ranNowhere();
  if (ranNowhere && !flags.allowMissingShards) {
    throw new Error(ranNowhere + (mustBeWhole ? '' : ' With --allow-missing-shards, the rest is merged.'));
  }

  const repeats = shardReader.repeated.sums();
  if (repeats.length > 0) await assembler.addCoverage(repeats, 'other shards');
  const run = await assembler.finish();
  run.filter = flags.whole ? undefined : remainingFilter(roster.admitted);
  if (run.filter && roster.hasSeveralRuns) {
    run.warnings.push(
      'Filters chose the tests of these runs. If together they ran all tests, say so with --whole.',
    );
  }
  if (shards.some(({header}) => prefixOf(header))) run.origin = {...run.origin, folder: ''};
  run.incomplete.push(
    ...missing.messages.map(message => `${message}.`),
    ...(ranNowhere ? [ranNowhere] : []),
    ...skipped,
    ...shardsWithoutCoverage(roster.admitted),
  );
  const recorded = recordedSettings(
    roster.admitted.map(({header}) => header),
    prefixOf,
  );
  return {run, recorded, rootDir: roots.local, hasTests: assembler.hasTests};
}
