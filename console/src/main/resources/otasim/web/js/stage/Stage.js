import { html } from "../html.js";
import { BusPanel } from "./BusPanel.js";
import { EcuPanel } from "./EcuPanel.js";
import { GatewayPanel } from "./GatewayPanel.js";
import { PackagePanel } from "./PackagePanel.js";

/**
 * Package, gateway, bus and ECUs, in the order in which an update passes them.
 * @param {{scene: import("../types.js").Scene}} props
 */
export function Stage({ scene }) {
  return html`
    <div class="stage">
      <${PackagePanel} parcel=${scene.parcel} />
      <${GatewayPanel} gateway=${scene.gateway} />
      <${BusPanel} bus=${scene.bus} />
      <${EcuPanel} ecus=${scene.ecus} />
    </div>
  `;
}
