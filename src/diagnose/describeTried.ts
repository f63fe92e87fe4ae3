import {unique} from '../base/records';
import {plural} from '../base/text';
import type {AcrossFiles} from './diagnoseAcrossFiles';
import type {FileSurvey} from './Diagnosis';

/** For a diagnosis in which nothing has failed. That clears only the causes that were tried. */
export function describeTried(
  surveys: FileSurvey[],
  {before, pairs, timesEach, lacksPairs}: AcrossFiles['tried'],
): string {
  const zones = unique(surveys.flatMap(survey => survey.timeZones));
  const isShuffled = surveys.some(({wholeRuns}) => wholeRuns.flat().some(run => run.isShuffled));
  const noPairs = before > 0 ? 'other files at the same time, as Jest ran none together' : undefined;
  const causes: [wasTried: boolean, ifSo: string, ifNot?: string][] = [
    [true, 'chance'],
    [true, 'earlier tests in the file'],
    [isShuffled, 'a shuffled order', 'other orders of the tests (--randomize)'],
    [
      zones.length > 0,
      `the time zone (${zones.join(', ')})`,
      'the time zone, which your command or configuration sets',
    ],
    [surveys.some(survey => survey.stressedRuns > 0), 'a busy machine', 'a busy machine (--stress)'],
    [before > 0, `${plural(before, 'other file')} before it`, 'other files (name them too)'],
    [pairs > 0, `${plural(pairs, 'pair')} of files at the same time (${plural(timesEach, 'run')})`, noPairs],
    [false, '', lacksPairs && pairs > 0 ? 'most pairs without the first file' : undefined],
  ];
  const tried = causes.flatMap(([wasTried, ifSo]) => (wasTried ? ifSo : []));
  const notTried = causes.flatMap(([wasTried, , ifNot]) => (wasTried ? [] : (ifNot ?? [])));
  return `Nothing failed. Tried: ${tried.join('; ')}.\nNot tried: ${[...notTried, 'the date, the network and other machines'].join('; ')}.`;
}
