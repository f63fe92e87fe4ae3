import {errorMessage} from '../../../base/text';
import {imageTypeOf, isContentType, typeByExtension} from '../../protocol/contentTypes';
import {MAX_ATTACHMENT_NAME_CHARS} from '../../protocol/limits';
import {pathOfBody, readBody, type Body} from '../../protocol/readBody';

export const UNKNOWN_TYPE = 'application/octet-stream';

/** An attachment whose body has been read, and is not yet stored. */
export interface NewAttachment {
  name: string;
  contentType: string;
  body: Body;
}

/** Makes sense of the arguments of `attach`, which may be anything. */
export function readAttachment(givenName: unknown, givenBody: unknown, givenType: unknown): NewAttachment {
  const name = typeof givenName === 'string' ? givenName.slice(0, MAX_ATTACHMENT_NAME_CHARS) : 'Attachment';
  try {
    const body = readBody(givenBody);
    if (isContentType(givenType)) return {name, contentType: givenType, body};
    const contentType =
      (body.content && imageTypeOf(body.content)) ??
      typeByExtension(pathOfBody(givenBody) ?? '') ??
      typeByExtension(name) ??
      (typeof givenBody === 'string' ? 'text/plain' : UNKNOWN_TYPE);
    return {name, contentType, body};
  } catch (error) {
    return {name, contentType: UNKNOWN_TYPE, body: {bytes: 0, problem: errorMessage(error)}};
  }
}
