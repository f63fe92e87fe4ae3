// The script that `reportFromChild` runs.
import {buffer} from 'node:stream/consumers';
import {deserialize} from 'node:v8';
import {terminalOf} from '../invocation/mode';
import {reportRun, type ReportSettings} from '../reporter/reportRun';
import type {ChildInput} from './reportFromChild';

async function main(): Promise<void> {
  const {run, settingsJson, lastLine} = deserialize(await buffer(process.stdin)) as ChildInput;
  const settings = JSON.parse(settingsJson) as ReportSettings;
  await reportRun(run, settings);
  if (lastLine) terminalOf(settings.config).print(lastLine);
}

void main();
