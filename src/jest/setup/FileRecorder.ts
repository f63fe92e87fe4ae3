import {remember} from '../../base/records';
import {errorMessage} from '../../base/text';
import type {Attachment, LogEntry} from '../../model/testFile';
import {userFrames} from '../../failures/stack';
import {BodyStore} from './BodyStore';
import {listenToCircus} from './circus';
import {imageTypeOf, isContentType, typeByExtension} from './contentTypes';
import type {Runtime} from './findRuntime';
import {
  CHARS_PER_LOG_ENTRY,
  MAX_ATTACHMENT_NAME_CHARS,
  MAX_ATTACHMENTS_PER_TEST,
  MAX_LOG_CHARS_PER_FILE,
} from './limits';
import {FILE_KEY, type Journal, type Recorded} from './protocol';
import {pathOfBody, readBody} from './readBody';
import {TestTracker} from './TestTracker';
import {watchConsole} from './watchConsole';

const UNKNOWN_TYPE = 'application/octet-stream';

interface OpenRecord extends Recorded {
  /** Each test may fill the file's whole limit here. Which to keep is decided when the failures are known. */
  freeChars: number;
}

const withoutBody = (name: string, problem: string): Attachment => ({
  name,
  contentType: UNKNOWN_TYPE,
  bytes: 0,
  problem,
});

/** Keeps what one test file logs and attaches, by test. */
export class FileRecorder {
  readonly #tracker = new TestTracker();
  readonly #store = new BodyStore();
  readonly #records = new Map<number | undefined, OpenRecord>();
  readonly #stopWatching?: () => void;

  constructor(runtime: Runtime) {
    listenToCircus(runtime, (event, state) => this.#tracker.handle(event, state));
    this.#stopWatching = watchConsole(runtime._environment.global.console, entry => this.#log(entry));
  }

  attach(name: unknown, body: unknown, contentType: unknown): void {
    const {attachments} = this.#current();
    if (attachments.length < MAX_ATTACHMENTS_PER_TEST) attachments.push(this.#keep(name, body, contentType));
    else {
      const problem = `A test keeps only its first ${MAX_ATTACHMENTS_PER_TEST} attachments.`;
      attachments[MAX_ATTACHMENTS_PER_TEST] ??= withoutBody('Further attachments', problem);
    }
  }

  /** Undefined if there is nothing to tell. */
  finish(): Journal | undefined {
    this.#stopWatching?.();
    const keys = this.#tracker.finish();
    if (this.#records.size === 0) return undefined;
    const recorded = new Map(
      [...this.#records].map(([test, record]) => [keys.get(test) ?? FILE_KEY, record]),
    );
    return {hasLogs: this.#stopWatching !== undefined, recorded, bodies: this.#store.bodies};
  }

  #current(): OpenRecord {
    const empty = (): OpenRecord => ({
      logs: [],
      logCharsCut: 0,
      attachments: [],
      freeChars: MAX_LOG_CHARS_PER_FILE,
    });
    return remember(this.#records, this.#tracker.current, empty);
  }

  #log({type, message, origin = ''}: LogEntry): void {
    const record = this.#current();
    const room = Math.max(0, record.freeChars);
    const text = String(message);
    record.logCharsCut += Math.max(0, text.length - room);
    if (room === 0) return;
    const [frame] = userFrames(origin);
    record.logs.push({type, message: text.slice(0, room), origin: frame?.text});
    record.freeChars -= text.length + CHARS_PER_LOG_ENTRY;
  }

  #keep(givenName: unknown, givenBody: unknown, givenType: unknown): Attachment {
    const name = typeof givenName === 'string' ? givenName.slice(0, MAX_ATTACHMENT_NAME_CHARS) : 'Attachment';
    try {
      const body = readBody(givenBody);
      const contentType = isContentType(givenType)
        ? givenType
        : ((body.content && imageTypeOf(body.content)) ??
          typeByExtension(pathOfBody(givenBody) ?? '') ??
          typeByExtension(name) ??
          (typeof givenBody === 'string' ? 'text/plain' : UNKNOWN_TYPE));
      return this.#store.add(name, contentType, body);
    } catch (error) {
      return withoutBody(name, errorMessage(error));
    }
  }
}
