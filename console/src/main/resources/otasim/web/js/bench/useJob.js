import { useEffect, useState } from "preact/hooks";
import { CONSOLE, request } from "../api.js";

const POLL_MILLIS = 400;

/**
 * Follows the server's latest job of one kind, which outlives this view and a reload.
 * @param {string} kind
 */
export function useJob(kind) {
  /** @type {[{kind?: string, job?: import("../types.js").JobStatus | null, problem?: string}, Function]} */
  const [answer, setAnswer] = useState({});
  const { job = null, problem = null } = answer.kind === kind ? answer : {};

  /** @param {Parameters<typeof request>[1]} [options] */
  function ask(options) {
    request(`${CONSOLE}/jobs/${kind}`, options).then(
      (card) => setAnswer({ kind, job: card.job }),
      (error) => setAnswer({ kind, problem: error.message }),
    );
  }

  useEffect(() => {
    if (answer.kind !== kind) {
      ask();
    } else if (job?.state === "running") {
      const timer = setTimeout(ask, POLL_MILLIS);
      return () => clearTimeout(timer);
    }
  }, [kind, answer]);

  return {
    job,
    problem: job?.state === "failed" ? job.message : problem,
    /** @param {Record<string, string | number | boolean>} query */
    start: (query) => ask({ method: "POST", query }),
    stop: () => ask({ method: "DELETE" }),
  };
}
