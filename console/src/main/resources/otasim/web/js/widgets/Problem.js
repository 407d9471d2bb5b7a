import { html } from "../html.js";
import { Icon } from "./Icon.js";

/** @param {{message: string | null}} props */
export function Problem({ message }) {
  return message ? html`<p class="problem" role="alert"><${Icon} name="warning" /><span>${message}</span></p>` : null;
}
