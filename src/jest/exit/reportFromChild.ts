import {spawnSync} from 'node:child_process';
import path from 'node:path';
import {serialize} from 'node:v8';
import type {Run} from '../../model/run';
import type {ReportSettings} from '../reporter/reportRun';

/** What `reportAtExit.ts` reads from its standard input. */
export interface ChildInput {
  run: Run;
  settingsJson: string;
  lastLine?: string;
}

/**
 * Runs `reportRun` in a child process and waits for it, because an exit listener cannot wait for a promise. Jest may
 * have silenced this process's streams, so the child also prints `lastLine`.
 */
export function reportFromChild(run: Run, settings: ReportSettings, lastLine?: string): void {
  // The options of other reporters may hold anything, such as functions.
  const settingsJson = JSON.stringify({...settings, config: {...settings.config, reporters: undefined}});
  const script = path.join(__dirname, 'reportAtExit.js');
  const {error} = spawnSync(process.execPath, [script, ...process.argv.slice(2)], {
    input: serialize({run, settingsJson, lastLine} satisfies ChildInput),
    stdio: ['pipe', 'inherit', 'inherit'],
  });
  if (error) throw error;
}
