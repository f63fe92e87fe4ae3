import {stripColours} from '../../wording/plainText';

const JAVASCRIPT_FILE = /\.[cm]?[jt]sx?\b/;

/**
 * Jest lists general advice with a syntax error. This returns words that identify the points which can help with this
 * error. A typing mistake needs none.
 */
function helpfulTopics(details: string): string[] {
  const [firstLine = ''] = details.trimStart().split('\n', 1);
  const namesJavaScriptFile = JAVASCRIPT_FILE.test(firstLine);
  const isInDependency = /node_modules[\\/]/.test(firstLine);
  if (isInDependency) return namesJavaScriptFile ? ['"transformIgnorePatterns"'] : ['"moduleNameMapper"'];

  const isImportSyntax = /Cannot use (import statement|'import\.meta')|Unexpected token '?export/.test(
    details,
  );
  if (isImportSyntax) return ['ECMAScript Modules', '"transform"'];

  const namesOtherKindOfFile = /\.\w+:/.test(firstLine) && !namesJavaScriptFile;
  return namesOtherKindOfFile ? ['"moduleNameMapper"', '"transform"'] : [];
}

/**
 * Jest puts a page of general advice in front of a syntax error. This keeps the error, and after its message only
 * the advice that fits the file which could not be parsed.
 */
export function withRelevantAdvice(lines: string[]): string[] {
  if (!lines.some(line => line.includes('Jest encountered an unexpected token'))) return lines;
  const detailsAt = lines.findIndex(line => stripColours(line).trim() === 'Details:');
  if (detailsAt === -1) return lines;

  const details = lines.slice(detailsAt + 1);
  const topics = helpfulTopics(stripColours(details.join('\n')));
  const advice = lines
    .slice(0, detailsAt)
    .map(line => stripColours(line).trim())
    .filter(line => line.startsWith('•') && topics.some(topic => line.includes(topic)));
  if (advice.length === 0) return details;

  const errorAt = details.findIndex(line => /^\s*SyntaxError: /.test(stripColours(line)));
  const adviceAt = errorAt === -1 ? details.length : errorAt + 1;
  return [...details.slice(0, adviceAt), '', ...advice, ...details.slice(adviceAt)];
}
