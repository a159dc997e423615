/** The English lines that the libraries use, by language file. */
export const libraryMessages = {};
