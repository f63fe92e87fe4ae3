// The script that `reportFromChild` runs.
import {buffer} from 'node:stream/consumers';
import {deserialize} from 'node:v8';
import type {Run} from '../../model/run';
import {reportRun, terminalOf, type ReportSettings} from '../reporter/reportRun';

void buffer(process.stdin).then(async input => {
  const {run, settings, lastLine} = deserialize(input) as {run: Run; settings: string; lastLine?: string};
  const setup = JSON.parse(settings) as ReportSettings;
  await reportRun(run, setup);
  if (lastLine) terminalOf(setup.config).print(lastLine);
});
