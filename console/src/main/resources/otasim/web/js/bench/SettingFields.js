import { html } from "../html.js";
import { Select } from "../widgets/Select.js";

/** @typedef {Record<string, string | boolean>} Form the query of a job; an empty value means the default */

/** The server lists the settings by importance. The others fold away. */
const SETTINGS_IN_VIEW = 4;

const DEPTHS = [
  ["1", "one"],
  ["2", "up to two"],
];

/**
 * @param {import("../types.js").Choices} choices
 * @returns {Form}
 */
export function defaultForm({ settings }) {
  return { ...Object.fromEntries(settings.slice(0, SETTINGS_IN_VIEW).map(({ key, value }) => [key, value])), depth: "1", storms: "0" };
}

/** @param {string} key */
function labelOf(key) {
  return key.length <= 3 ? key.toUpperCase() : key[0].toUpperCase() + key.slice(1).replaceAll("_", " ");
}

/** @param {{choices: import("../types.js").Choices, form: Form, sweeps: boolean, onChange: (form: Form) => void}} props */
export function SettingFields({ choices, form, sweeps, onChange }) {
  const set = (name, value) => onChange({ ...form, [name]: value });
  const select = (label, name, options) => html`
    <${Select} ...${{ label, name, options }} value=${form[name] ?? ""} onChange=${(value) => set(name, value)} />
  `;
  const input = (label, name, attributes) => html`
    <label class="field">
      <span>${label}</span>
      <input name=${name} value=${form[name] ?? ""} onInput=${(event) => set(name, event.target.value)} ...${attributes} />
    </label>
  `;
  const tick = ({ key, value }) => html`
    <label class="tick">
      <input type="checkbox" name=${key} checked=${form[key] ?? value === "true"} onChange=${(event) => set(key, event.target.checked)} />
      ${labelOf(key)}
    </label>
  `;
  /** @param {import("../types.js").SettingField} setting */
  const control = (setting) => {
    if (setting.flag) {
      return tick(setting);
    }
    if (setting.choices.length === 0) {
      return input(labelOf(setting.key), setting.key, { placeholder: setting.value || setting.label });
    }
    const unset = setting.key in defaultForm(choices) ? [] : [["", setting.value || "not set"]];
    return select(labelOf(setting.key), setting.key, [...unset, ...setting.choices]);
  };
  const fields = choices.settings.map((setting) => html`<div key=${setting.key} title=${setting.help}>${control(setting)}</div>`);
  return html`
    ${fields.slice(0, SETTINGS_IN_VIEW)} ${sweeps && select("Cuts a run", "depth", DEPTHS)}
    ${sweeps && input("Storms", "storms", { type: "number", min: 0, max: choices.maxStorms, required: true })}
    <details>
      <summary>More settings</summary>
      ${fields.slice(SETTINGS_IN_VIEW)}
    </details>
  `;
}
