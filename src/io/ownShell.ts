import type {Shell} from '../model/rerun';

export const OWN_SHELL: Shell = process.platform === 'win32' ? 'cmd' : undefined;
