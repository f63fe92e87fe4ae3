import type {ComponentChildren} from 'preact';
import type {Cause, Failures} from '../../summary/Summary';
import type {Span} from '../../wording/text';

/** Renders the columns `from` to `to` of a line with syntax colours. */
export type Colourer = (line: number, from: number, to: number) => ComponentChildren;

/** What the application adds to the summary. The plain page has none of it. */
export interface Enhancements {
  /** The address of a path or a test, if the page has it. */
  linkTo?: (span: Span) => string | undefined;
  /** The address of a failure of a test file as a whole. */
  linkToSuite?: (file: {path: string; project?: string}) => string | undefined;
  /** The address of the view that has more on a section, by the section's id. */
  linkToMore?: (sectionId: string) => string | undefined;
  useColourer?: (path: string) => Colourer | undefined;
  causeButtons?: (cause: Cause) => ComponentChildren;
  failuresButtons?: (failures: Failures) => ComponentChildren;
}
