// Runs the self-check in the empty folder that is its argument. It has a process of its own, so that no test can meet its traces.
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {errorMessage} from '../../base/text';
import {Ear, selfCheck} from './selfCheck';
import {watchNode} from './watchNode';

const folder = process.argv[2] ?? '';

async function findFault(): Promise<string> {
  const ear = new Ear();
  watchNode(ear);
  await selfCheck(folder, ear);
  return '';
}

void findFault()
  .catch(errorMessage)
  .then(fault => {
    writeFileSync(join(folder, 'fault'), fault);
    // A preload may have left something open.
    process.exit();
  });
