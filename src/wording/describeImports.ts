import type {ImportStep} from '../model/imports';

export const importStepLabel = ({path, line}: ImportStep): string => (line ? `${path}:${line}` : path);
