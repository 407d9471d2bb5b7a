import { html } from "../html.js";
import { Icon } from "./Icon.js";

/** The system's scheme rules until this is used, as it may be for a pale projector. */
function switchTheme() {
  const root = document.documentElement;
  const current = root.dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  root.dataset.theme = current === "dark" ? "light" : "dark";
}

/** @param {{children: import("preact").ComponentChildren}} props */
export function Header({ children }) {
  return html`
    <header class="top">
      <h1><img src="/console/style/icon.svg" alt="" />otasim</h1>
      ${children}
      <button class="quiet" onClick=${switchTheme} aria-label="Switch between light and dark" title="Light or dark">
        <${Icon} name="theme" />
      </button>
    </header>
  `;
}
