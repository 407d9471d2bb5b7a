import { useEffect, useState } from "preact/hooks";

/** @typedef {{view: string, query: URLSearchParams}} Route */

/** @returns {Route} */
function currentRoute() {
  const [view, query] = location.hash.slice(1).split("?");
  return { view, query: new URLSearchParams(query) };
}

/** Follows addresses of the form `#view?query`, so that Back and bookmarks work. */
export function useRoute() {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const follow = () => setRoute(currentRoute());
    addEventListener("hashchange", follow);
    follow();
    return () => removeEventListener("hashchange", follow);
  }, []);
  return route;
}

/** @param {string} showId */
export function sceneAddress(showId) {
  return `#scene?show=${encodeURIComponent(showId)}`;
}
