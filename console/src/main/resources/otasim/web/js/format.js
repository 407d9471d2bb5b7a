/** @param {number} value */
export function count(value) {
  return value.toLocaleString("en-US");
}

/**
 * Minutes, seconds and milliseconds.
 * @param {number} nanos
 */
export function clock(nanos) {
  const millis = Math.floor(nanos / 1e6);
  return `${Math.floor(millis / 60_000)}:${((millis % 60_000) / 1000).toFixed(3).padStart(6, "0")}`;
}

/**
 * A length for a stylesheet.
 * @param {number} part
 * @param {number} whole
 */
export function share(part, whole) {
  return `${whole === 0 ? 0 : (100 * part) / whole}%`;
}
