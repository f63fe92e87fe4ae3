import {MAX_ATTACHED_MB_PER_RUN, type Attachment} from '../../model/testFile';
import {hashOf} from './runFolder';
import {BYTES_PER_MB} from './limits';
import type {Body} from './readBody';

/** Keeps each distinct attachment body once, up to the size limit for a run. */
export class BodyStore {
  readonly bodies = new Map<string, Uint8Array>();
  #freeBytes = MAX_ATTACHED_MB_PER_RUN * BYTES_PER_MB;

  add(name: string, contentType: string, body: Body): Attachment {
    const attachment = {name, contentType, bytes: body.bytes};
    if (!body.content) return {...attachment, problem: body.problem};
    const id = hashOf(body.content);
    if (!this.bodies.has(id)) {
      if (body.bytes > this.#freeBytes) {
        return {
          ...attachment,
          problem: `The run is at its limit of ${MAX_ATTACHED_MB_PER_RUN} MB of attachments.`,
        };
      }
      this.#freeBytes -= body.bytes;
      // A view would keep alive, and copy to other processes, all of the buffer that it is part of.
      this.bodies.set(id, new Uint8Array(body.content));
    }
    return {...attachment, id};
  }
}
