import type {ImportStep} from '../hints/slowestImports';

export const importStepLabel = ({path, line}: ImportStep): string => (line ? `${path}:${line}` : path);
