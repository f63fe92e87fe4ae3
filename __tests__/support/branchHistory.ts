import path from 'node:path';
import {consultHistory} from '../../src/history/consultHistory';
import {addSummaries, byMetric, totalsOf} from '../../src/model/coverage';
import {emptyRun} from '../../src/model/run';
import {testCase, testFile} from './builders';
import {temporaryFolder} from './files';

/** `files` has the covered count and the text of each source file. Each file has 10 of every metric. */
function coverageOf(files) {
  const summaries = new Map(
    Object.entries(files).flatMap(([name, [covered]]) =>
      covered === null ? [] : [[name, byMetric(() => totalsOf(10, covered))]],
    ),
  );
  return {
    summaries: {files: summaries, total: addSummaries([...summaries.values()])},
    sourceOf: name => files[name]?.[1],
  };
}

/**
 * A history in shallow clones, where git knows only the current commit and the name of its parent. That is the last commit
 * of its branch, or of main if the branch is new.
 */
export function newHistory(limit = 30) {
  const file = path.join(temporaryFolder(), 'history.json');
  const warnings = [];
  let clock = 0;
  const parentsByCommit = new Map();
  const tips = new Map();
  /** `place` is `branch@commit`. Each letter of `results` is one test named "t": p passes and f fails. */
  async function record(place, results, {origin, coverage, title, ...fields} = {}) {
    const [branch, commit] = place.split('@');
    if (!parentsByCommit.has(commit)) {
      parentsByCommit.set(commit, [
        tips.get(branch) ?? tips.get(origin?.baseBranch) ?? tips.get('main') ?? 'root',
      ]);
      tips.set(branch, commit);
    }
    const tests = [...results].map(result => testCase('t', {status: result === 'f' ? 'failed' : 'passed'}));
    const run = {
      ...emptyRun((clock += 1000)),
      files: [testFile('a.test.js', tests)],
      origin: {branch, commit, parents: parentsByCommit.get(commit), clean: true, ...origin},
      ...fields,
    };
    const history = await consultHistory(run, coverage && coverageOf(coverage), {
      file,
      limit,
      title,
      onDefaultBranch: branch === 'main',
      ancestry: {parentsByCommit: new Map([[commit, []]]), isComplete: false},
      warn: message => warnings.push(message),
    });
    const histories = tests.map(test => history?.byTestOrFile.get(test));
    return {...history, ...histories[0], histories, commits: history?.runs.map(({commit}) => commit)};
  }
  return {file, warnings, record};
}
