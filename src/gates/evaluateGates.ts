import {errorMessage} from '../base/text';
import {baselineGate} from './baseline/baselineGate';
import {changedLinesGate} from './changedLines/changedLinesGate';
import {flakyGate} from './flaky/flakyGate';
import type {Gate} from './Gate';
import {jestThresholdsGate} from './jestThresholds/jestThresholdsGate';
import {openHandlesGate} from './openHandles/openHandlesGate';
import {packageGates} from './packageGates';
import {uncheckableGate, type GateInput, type PlannedGate} from './plannedGate';
import {thresholdsGate} from './thresholds/thresholdsGate';

// Each function takes the settings of one gate, and returns undefined if that gate is off. The coverage gates
// load their checks with `import()`, so that a run pays only for the gates that it uses.
const GATES = [
  thresholdsGate,
  changedLinesGate,
  baselineGate,
  jestThresholdsGate,
  flakyGate,
  openHandlesGate,
  packageGates,
];

/** The intersection of the settings of all gates. */
export type GateSettings = (typeof GATES)[number] extends (settings: infer All) => unknown ? All : never;

/** Lists the gates that these settings turn on. */
export const planGates = (settings: GateSettings): PlannedGate[] =>
  GATES.flatMap(plan => plan(settings) ?? []);

export const hasCoverageGates = (settings: GateSettings): boolean =>
  planGates(settings).some(gate => !gate.isAboutTests);

/** A gate that throws counts as failed, with the error's message as its finding. */
export const evaluateGates = (gates: readonly PlannedGate[], subject: GateInput): Promise<Gate[]> =>
  Promise.all(
    gates.map(gate =>
      gate.evaluate(subject).catch((error: unknown) => uncheckableGate(gate.name, errorMessage(error))),
    ),
  );
