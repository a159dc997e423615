export const classicFlags = {};
