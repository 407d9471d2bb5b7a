import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { CONSOLE, request } from "../api.js";

const MIB = 1 << 20;

/**
 * Follows the files that the server holds under one route.
 * @param {string} route
 * @param {number} maxFileBytes
 * @param {(busy: boolean) => void} onBusy
 */
export function useUploads(route, maxFileBytes, onBusy) {
  const [uploads, setUploads] = useState(null);
  const [problem, setProblem] = useState(null);
  const [pending, setPending] = useState(0);
  const limit = `${maxFileBytes / MIB} MiB`;

  /** @type {(...parameters: Parameters<typeof request>) => void} */
  function ask(path, options) {
    setProblem(null);
    setPending((number) => number + 1);
    request(`${CONSOLE}/${path}`, options)
      .then(setUploads, (error) => setProblem(error.message))
      .finally(() => setPending((number) => number - 1));
  }

  /** @type {(path: string, file: File, fix?: string, query?: object) => void} */
  function upload(path, file, fix = "Check that it is the right file", query = {}) {
    if (file.size > maxFileBytes) {
      setProblem(`${file.name}: larger than the console's limit of ${limit}. ${fix}`);
    } else {
      ask(path, { method: "POST", query: { ...query, name: file.name }, body: file });
    }
  }

  useEffect(() => ask(route), []);
  useLayoutEffect(() => onBusy(pending > 0), [pending]);

  return { uploads, problem, limit, upload, clear: () => ask(route, { method: "DELETE" }) };
}
