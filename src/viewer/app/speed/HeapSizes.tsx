import {fileLabel, formatMegabytes} from '../../../wording/format';
import {Ranking} from '../../components/Ranking';
import type {PageFile} from '../data/loadRun';
import {href} from '../route';
import {testsOf} from '../tests/query';

const MAX_FILES = 15;

/** It shows nothing unless Jest ran with `--logHeapUsage`. */
export function HeapSizes({files}: {files: PageFile[]}) {
  const items = files.flatMap(file =>
    file.heapBytes === undefined
      ? []
      : {
          label: fileLabel(file),
          amount: file.heapBytes,
          amountText: formatMegabytes(file.heapBytes),
          href: href(testsOf(file)),
        },
  );
  return (
    <Ranking
      title="Largest heap after a file"
      items={items.sort((a, b) => b.amount - a.amount).slice(0, MAX_FILES)}
    />
  );
}
