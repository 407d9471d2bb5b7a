import { count } from "../format.js";
import { html } from "../html.js";
import { FileDrop } from "../widgets/FileDrop.js";
import { Problem } from "../widgets/Problem.js";
import { useUploads } from "./useUploads.js";

/**
 * The DBC whose cyclic frames share the bus with the update.
 * @param {{maxFileBytes: number, onBusy: (busy: boolean) => void}} props
 */
export function DbcDrop({ maxFileBytes, onBusy }) {
  const { uploads, problem, upload, clear } = useUploads("dbc", maxFileBytes, onBusy);
  /** @type {import("../types.js").DbcCard | undefined} */
  const dbc = uploads?.dbc;
  return html`
    <div class="dbc">
      <${FileDrop} name="dbc" onFile=${(file) => upload("dbc", file)}>
        <small>Background traffic</small>
        <b class="file-name">${dbc?.name}</b>
        <small>${dbc ? `cyclic frames: ${count(dbc.cyclicFrames)}` : "Drop a DBC file"}</small>
      <//>
      <${Problem} message=${problem} />
      ${dbc && html`<p class="remark"><button type="button" class="link" onClick=${clear}>Remove the DBC</button></p>`}
    </div>
  `;
}
