export const helperFlags = {};
