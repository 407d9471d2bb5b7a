import { count } from "../format.js";
import { html } from "../html.js";
import { Explained } from "../terms/Explained.js";
import { Checklist } from "./Checklist.js";

/** @param {{parcel: import("../types.js").PackageCard}} props */
function Contents({ parcel }) {
  const percent = ((100 * parcel.patchBytes) / parcel.imageBytes).toFixed(1);
  return html`
    <p class="size">${count(parcel.patchBytes)} bytes</p>
    ${parcel.imageBytes > 0 && html`<p class="remark">of patch: ${percent} % of the image</p>`}
    <${Checklist} items=${parcel.checks} />
  `;
}

/** @param {{parcel: import("../types.js").PackageCard | null}} props */
export function PackagePanel({ parcel }) {
  return html`
    <section class="panel package">
      <h2><${Explained} text="Package" /> <small>${parcel?.title}</small></h2>
      ${parcel ? html`<${Contents} parcel=${parcel} />` : html`<p class="remark">None is being sent</p>`}
    </section>
  `;
}
