/** Seconds, as `microtime(true)` gives them. */
export function clock(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}
