export const MAX_LOG_CHARS_PER_FILE = 100_000;
export const MAX_LOG_CHARS_PER_RUN = 10_000_000;
// What each further test may log once its file holds as much as a run can keep or, under --silent, as a file can.
export const CHARS_PER_LATER_TEST = 3000;
export const MAX_READ_CHARS_PER_LOG = 10_000_000;
// A log entry costs memory and space on the page even when it is empty.
export const CHARS_PER_LOG_ENTRY = 50;

export const BYTES_PER_MB = 1_000_000;
export const MAX_MB_PER_ATTACHMENT = 5;
export const MAX_ATTACHMENTS_PER_TEST = 100;
export const MAX_ATTACHMENT_NAME_CHARS = 200;
