export const EXTR_OVERWRITE: number = 0;
export const EXTR_SKIP: number = 1;
export const EXTR_PREFIX_SAME: number = 2;
export const EXTR_PREFIX_ALL: number = 3;
export const EXTR_PREFIX_INVALID: number = 4;
export const EXTR_PREFIX_IF_EXISTS: number = 5;
export const EXTR_IF_EXISTS: number = 6;
export const EXTR_REFS: number = 256;
