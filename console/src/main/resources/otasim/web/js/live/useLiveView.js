import { useEffect, useState } from "preact/hooks";
import { CONSOLE, request } from "../api.js";

const BUSY_MILLIS = 100;
const IDLE_MILLIS = 500;

/**
 * Keeps asking the gateway for the present. While it does not answer, the last view stays.
 * @returns {{view?: import("../types.js").LiveView, outage?: string}}
 */
export function useLiveView() {
  const [state, setState] = useState({});
  useEffect(() => {
    const ask = () =>
      request(`${CONSOLE}/live`).then(
        (view) => setState({ view }),
        (error) => setState({ view: state.view, outage: error.message }),
      );
    const timer = setTimeout(ask, state.view?.openCampaign && !state.outage ? BUSY_MILLIS : IDLE_MILLIS);
    return () => clearTimeout(timer);
  }, [state]);
  return state;
}
