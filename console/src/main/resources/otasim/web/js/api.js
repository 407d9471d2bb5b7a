/**
 * Asks the server. A refusal becomes an Error with the server's own words.
 * @param {string} path
 * @param {{method?: string, query?: Record<string, string | number | boolean>, body?: BodyInit}} [options]
 * @returns {Promise<any>} the answer's JSON
 */
export async function request(path, { method = "GET", query = {}, body } = {}) {
  const parameters = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]));
  const response = await fetch(`${path}?${parameters}`, { method, body }).catch(() => {
    throw new Error("otasim does not answer. Check that it is still running");
  });
  const answer = await response.json();
  if (!response.ok) {
    throw new Error(answer.message);
  }
  return answer;
}

/** Where the console's own routes are. */
export const CONSOLE = "/console/api";
