import {readFileSync} from 'node:fs';
import path from 'node:path';

/** Reads the page's script or style sheet. The build puts them beside the bundle that this code ends up in. */
export const readAsset = (name: string): string => readFileSync(path.join(__dirname, name), 'utf8');
