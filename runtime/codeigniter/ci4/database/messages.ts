/** The English lines that the database classes use, by language file. */
export const databaseMessages = {};
