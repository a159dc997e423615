// CodeIgniter drops a session whose id is not of the shape that php.ini asks for. Distributions change that setting,
// and the app's source does not show it, so two sides that differ in it log every visitor out, silently.

/** The advice for an id that was made with other settings than the defaults. */
export function adviceOnSessionId(cookie: string, id: string): string | undefined {
  const bits = /^(?=.*[g-v])[\da-v]{32}$/.test(id)
    ? 5
    : /^(?=.*[A-Z])(?:[\da-zA-Z-]|%2C){27}$/.test(id)
      ? 6
      : undefined;
  return (
    bits &&
    `PHP's cookie ${cookie} looks like a session id of ${bits} bits a character. For visitors to stay logged in, add ` +
      `'session.sid_bits_per_character': '${bits}' and 'session.sid_length': '26' to "ini" in reignite.config.ts ` +
      `(before PHP 7.1, 'session.hash_bits_per_character': '${bits}').`
  );
}
