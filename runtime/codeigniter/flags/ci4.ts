export const ci4Flags = {};
