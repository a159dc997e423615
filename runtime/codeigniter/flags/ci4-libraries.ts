export const ci4LibraryFlags = {};
