// The public API of `jest-debrief/coverage`.

export {Collector} from './library/Collector';
export {mergeCoverage} from './library/mergeCoverage';
export {mergeCoverageReports} from './library/mergeCoverageReports';
export {Store} from './library/Store';
export {utils} from './library/utils';
export {writeReports} from './library/writeReports';
export {ThresholdGroupType, ThresholdType} from './gates/thresholds/results';
export {checkThreshold, isPassed} from './library/checkThreshold';

export type {CollectorOptions} from './library/Collector';
export type {SummaryReport} from './library/mergeCoverage';
export type {MergeCoverageReportsOptions} from './library/mergeCoverageReports';
export type {PathReport} from './library/PathReportMerger';
export type {StoreOptions, StoreType} from './library/Store';
export type {YuiFileCoverage} from './library/utils';
export type {CoverageReporterSpec, WriteReportsOptions} from './coverage/reportSpecs';
export type {CoverageMapData, CoverageSummary, FileCoverage, Metric, Totals} from './model/coverage';
export type {
  CheckThresholdResult,
  ThresholdCheck,
  ThresholdGroupMap,
  ThresholdGroupResult,
} from './gates/thresholds/results';
export type {Threshold, Thresholds} from './options/thresholds';
export type {CheckThresholdOptions} from './gates/thresholds/assignGroups';
export type {CoverageInput} from './library/checkThreshold';
