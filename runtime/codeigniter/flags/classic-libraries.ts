export const classicLibraryFlags = {};
