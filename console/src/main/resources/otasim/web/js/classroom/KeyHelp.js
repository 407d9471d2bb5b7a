import { html } from "../html.js";

/** @param {{shortcuts: import("./keys.js").Shortcut[], dialogRef: import("preact").Ref<HTMLDialogElement>}} props */
export function KeyHelp({ shortcuts, dialogRef }) {
  return html`
    <dialog ref=${dialogRef} aria-labelledby="keys-heading">
      <h2 id="keys-heading">Keys</h2>
      <dl>
        ${shortcuts.map(
          ({ shown, meaning }) => html`
            <dt>${shown.split(" ").map((key) => html`<kbd>${key}</kbd>`)}</dt>
            <dd>${meaning}</dd>
          `,
        )}
      </dl>
      <button onClick=${(event) => event.currentTarget.closest("dialog").close()}>Close</button>
    </dialog>
  `;
}
