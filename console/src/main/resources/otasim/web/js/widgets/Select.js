import { html } from "../html.js";

/**
 * A labelled choice. An option is its value, or its value and its words.
 * @param {{label: string, name: string, value: string, options: (string | [string, string])[], onChange: (value: string) => void}} props
 */
export function Select({ label, name, value, options, onChange }) {
  const pairs = options.map((option) => (Array.isArray(option) ? option : [option, option]));
  return html`
    <label class="field">
      <span>${label}</span>
      <select name=${name} value=${value} onChange=${(event) => onChange(event.currentTarget.value)}>
        ${pairs.map(([id, words]) => html`<option key=${id} value=${id}>${words}</option>`)}
      </select>
    </label>
  `;
}
