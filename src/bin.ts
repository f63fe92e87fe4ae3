#!/usr/bin/env node
import {main} from './cli/main';

// Writes fail once the reader of a pipe has exited, as with `| head`. Ignoring those errors lets the command
// still write its files and set its exit status.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

void main(process.argv).then(status => {
  process.exitCode = status;
});
