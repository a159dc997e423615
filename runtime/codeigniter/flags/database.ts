export const databaseFlags = {};
