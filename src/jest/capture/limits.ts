export const MAX_LOG_CHARS_PER_FILE = 100_000;
export const MAX_LOG_CHARS_PER_RUN = 10_000_000;
// Under --silent, once a file has reached its limit, only this much of each test's logs is formatted.
export const SILENT_CHARS_PER_LATER_TEST = 3000;
// A log entry costs memory and space on the page even when it is empty.
export const CHARS_PER_LOG_ENTRY = 50;

export const BYTES_PER_MB = 1_000_000;
export const MAX_MB_PER_ATTACHMENT = 5;
export const MAX_ATTACHMENTS_PER_TEST = 100;
export const MAX_ATTACHMENT_NAME_CHARS = 200;
