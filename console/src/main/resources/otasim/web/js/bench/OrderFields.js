import { html } from "../html.js";
import { Select } from "../widgets/Select.js";

/** @typedef {Record<string, string | boolean>} Order the query of a job */

const STAGINGS = [
  ["flash", "in flash"],
  ["ram", "in RAM"],
];

const DEPTHS = [
  ["1", "one"],
  ["2", "up to two"],
];

/**
 * @param {import("../types.js").Choices} choices
 * @returns {Order}
 */
export function defaultOrder({ ecu, link, method }) {
  return { ecu, link, method, staging: "flash", rebase: false, keep: "", depth: "1", storms: "0" };
}

/** @param {{choices: import("../types.js").Choices, order: Order, sweeps: boolean, onChange: (order: Order) => void}} props */
export function OrderFields({ choices, order, sweeps, onChange }) {
  const set = (name, value) => onChange({ ...order, [name]: value });
  const select = (label, name, options) => html`
    <${Select} ...${{ label, name, options }} value=${order[name]} onChange=${(value) => set(name, value)} />
  `;
  const input = (label, name, attributes) => html`
    <label class="field">
      <span>${label}</span>
      <input name=${name} value=${order[name]} onInput=${(event) => set(name, event.target.value)} ...${attributes} />
    </label>
  `;
  return html`
    ${select("ECU", "ecu", choices.ecus)} ${select("Link", "link", choices.links)}
    ${select("Method", "method", choices.methods)} ${select("Staging", "staging", STAGINGS)}
    ${sweeps && select("Cuts a run", "depth", DEPTHS)}
    ${sweeps && input("Storms", "storms", { type: "number", min: 0, max: choices.maxStorms, required: true })}
    <details>
      <summary>Addresses of HEX, S-record, ELF</summary>
      ${input("Keep only", "keep", { placeholder: "START:END" })}
      <label class="tick">
        <input type="checkbox" checked=${order.rebase} onChange=${(event) => set("rebase", event.target.checked)} />
        Rebase to the application area
      </label>
    </details>
  `;
}
