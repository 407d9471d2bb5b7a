import { count } from "../format.js";
import { html } from "../html.js";
import { Icon } from "../widgets/Icon.js";

/** @param {{frame: import("../types.js").Frame}} props */
function FrameLine({ frame }) {
  return html`
    <li class=${frame.fromGateway ? "to-ecu" : "to-gateway"}>
      <${Icon} name=${frame.fromGateway ? "arrowRight" : "arrowLeft"} />
      <span class="unseen">${frame.fromGateway ? "Gateway:" : "ECU:"}</span>
      <p class="meaning"><b>${frame.meaning}</b> ${frame.detail}</p>
      <p class="bytes"><b>${frame.ecu} ${frame.id}</b> ${frame.bytes} <mark>${frame.mishap}</mark></p>
    </li>
  `;
}

/** @param {{bus: import("../types.js").BusCard}} props */
export function BusPanel({ bus }) {
  return html`
    <section class="panel bus">
      <h2>Bus <small>${bus.name}</small><small class="frame-count">${count(bus.frameCount)} frames</small></h2>
      <ol class="frames">
        ${bus.frames.map((frame) => html`<${FrameLine} frame=${frame} />`)}
      </ol>
      ${bus.frames.length === 0 && html`<p class="silence">No frame has been sent</p>`}
    </section>
  `;
}
