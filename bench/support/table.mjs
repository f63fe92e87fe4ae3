const format = (value, unit) => `${value.toLocaleString('en', {maximumSignificantDigits: 3})} ${unit}`;

function print(cells, met) {
  if (met === false) process.exitCode = 1;
  console.log(`| ${cells.join(' | ')} | ${met === undefined ? '' : met ? 'met' : 'MISSED'} |`);
}

/** `most` is the highest ratio that meets the target, if there is one. */
export function ratioRow(work, ours, against, unit, most) {
  const ratio = ours / against;
  print(
    [work, format(ours, unit), format(against, unit), ratio.toPrecision(2), most ? `≤ ${most}` : ''],
    most && ratio <= most,
  );
}

export const limitRow = (work, ours, unit, most) =>
  print([work, format(ours, unit), '', '', `≤ ${format(most, unit)}`], ours <= most);

/** `least` is the lowest share, from 0 to 1, that meets the target. */
export const shareRow = (work, share, least) =>
  print([work, format(100 * share, '%'), '', '', `≥ ${format(100 * least, '%')}`], share >= least);
