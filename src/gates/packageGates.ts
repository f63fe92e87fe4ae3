import type {PlannedGate} from './plannedGate';

const NAME = "the packages' own gates";

interface Settings {
  /** In a merge, each gate that the run of a run file has failed. */
  failedInPackages?: {folder: string; gate: string}[];
}

/** The other gates of a merge look at all packages together, and may pass although one package has failed its own. */
export function packageGates({failedInPackages = []}: Settings): PlannedGate | undefined {
  if (failedInPackages.length === 0) return undefined;
  const status = 'failed' as const;
  const findings = failedInPackages.map(({folder, gate}) => ({status, text: [`${folder}: ${gate} failed`]}));
  return {name: NAME, evaluate: () => Promise.resolve({kind: 'packages', name: NAME, status, findings})};
}
