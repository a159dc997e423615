import { STATUS_CODES } from 'node:http';

/** The reason phrase of each status that the framework knows. */
export const REASONS: Readonly<Record<number, string | undefined>> = {
  ...STATUS_CODES,
  306: 'Switch Proxy',
  413: 'Content Too Large',
  416: 'Requested Range Not Satisfiable',
  418: "I'm a teapot",
  422: 'Unprocessable Content',
  499: 'Client Closed Request',
  509: undefined,
  599: 'Network Connect Timeout Error',
};
