import {fileLabel, formatMegabytes} from '../../../wording/format';
import type {PageFile} from '../data/loadRun';
import {testsOf} from '../data/subjectIds';
import {Ranking} from '../Ranking';
import {href} from '../route';

const FILES_IN_VIEW = 15;

const heapOf = (file: PageFile): number => file.heapBytes ?? 0;

/** It shows nothing unless Jest ran with `--logHeapUsage`. */
export function HeapSizes({files}: {files: PageFile[]}) {
  return (
    <Ranking
      title="Largest heap after a file"
      entries={files.filter(heapOf).sort((a, b) => heapOf(b) - heapOf(a))}
      inView={FILES_IN_VIEW}
      itemOf={file => ({
        label: fileLabel(file),
        isPath: true,
        amount: heapOf(file),
        amountText: formatMegabytes(heapOf(file)),
        href: href(testsOf(file)),
      })}
    />
  );
}
