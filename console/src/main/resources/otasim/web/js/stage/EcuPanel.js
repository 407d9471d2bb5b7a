import { html } from "../html.js";
import { EcuInside, Journal } from "./EcuInside.js";
import { FlashGrid, FlashLegend } from "./FlashGrid.js";

/** @typedef {import("../types.js").EcuCard} EcuCard */

const MODES = {
  old_application: ["plain", "Running the old image"],
  new_application: ["good", "Running the new image"],
  corrupt_application: ["bad", "Running a corrupt image"],
  bootloader: ["busy", "In the bootloader"],
  booting: ["recovery", "Booting"],
  off: ["bad", "No power"],
  silent: ["bad", "Not answering"],
  whole_image: ["plain", "Holds a whole image"],
};

const SIMULATED_STATES = ["old", "staging", "erasing", "programming", "new", "torn"];
const INFERRED_STATES = ["pending", "sent", "new"];
const ASPECT_ALONE = 2.8;
const ASPECT_AMONG_OTHERS = 8;

/** @param {{ecu: EcuCard, alone: boolean}} props */
function Ecu({ ecu, alone }) {
  const [tone, words] = MODES[ecu.mode];
  return html`
    <div class="ecu">
      <h2>
        <span class="ecu-id">${ecu.id}</span> <small>${ecu.hardware}</small>
        ${!alone && ecu.inside && html`<${Journal} lines=${ecu.inside.journal.slice(-1)} />`}
        <span class="badge" data-tone=${tone}>${words}</span>
      </h2>
      ${ecu.blocks.length > 0 &&
      html`<${FlashGrid} blocks=${ecu.blocks} aspect=${alone ? ASPECT_ALONE : ASPECT_AMONG_OTHERS} />`}
    </div>
  `;
}

/** @param {{ecus: EcuCard[]}} props */
export function EcuPanel({ ecus }) {
  const alone = ecus.length === 1;
  const simulated = ecus.some((ecu) => ecu.inside);
  const present = ecus.flatMap((ecu) => ecu.blocks.map(({ state }) => state)).filter((state) => state !== "spare");
  return html`
    <section class="panel ecus" data-alone=${alone}>
      <div class="ecu-list">
        ${ecus.map((ecu) => html`<${Ecu} key=${ecu.id} ecu=${ecu} alone=${alone} />`)}
        ${present.length === 0 &&
        html`<p class="waiting">${ecus.length === 0 ? "No ECU has answered yet" : "Blocks appear when a patch is sent"}</p>`}
      </div>
      <${FlashLegend}
        states=${[...(simulated ? SIMULATED_STATES : INFERRED_STATES), ...present]}
        roles=${simulated ? ["target", "source"] : ["target"]}
      />
      ${alone && simulated && html`<${EcuInside} inside=${ecus[0].inside} />`}
      ${!simulated && html`<p class="remark">A gateway sees only the bus. Journal, RAM and erases are hidden from it.</p>`}
    </section>
  `;
}
