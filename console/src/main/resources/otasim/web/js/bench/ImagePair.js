import { count } from "../format.js";
import { html } from "../html.js";
import { FileDrop } from "../widgets/FileDrop.js";
import { Problem } from "../widgets/Problem.js";
import { useUploads } from "./useUploads.js";

/** @param {{role: string, title: string, image?: import("../types.js").ImageCard, onFile: (file: File) => void}} props */
function ImageDrop({ role, title, image, onFile }) {
  return html`
    <${FileDrop} name=${role} onFile=${onFile}>
      <small>${title}</small>
      <b class="file-name">${image?.name}</b>
      <small>${image && `${image.synthetic ? "synthetic sample" : image.format}, ${count(image.bytes)} bytes`}</small>
    <//>
  `;
}

/**
 * The old and the new image. Until files are dropped, they are the samples.
 * @param {{maxFileBytes: number, raw: boolean, onBusy: (busy: boolean) => void}} props
 */
export function ImagePair({ maxFileBytes, raw, onBusy }) {
  const { uploads, problem, limit, upload, clear } = useUploads("images", maxFileBytes, onBusy);
  /** @type {import("../types.js").Images | null} */
  const images = uploads;

  /** @type {(role: string) => (file: File) => void} */
  const uploadAs = (role) => (file) => upload(`images/${role}`, file, "Use the command line", { raw });

  const uploaded = images && !(images.oldImage.synthetic && images.newImage.synthetic);
  return html`
    <div class="images">
      <${ImageDrop} role="old" title="Old image" image=${images?.oldImage} onFile=${uploadAs("old")} />
      <${ImageDrop} role="new" title="New image" image=${images?.newImage} onFile=${uploadAs("new")} />
      <${Problem} message=${problem} />
      <p class="remark">
        Drop raw, HEX, S-record, ELF, VBF or other image files of up to ${limit}.${" "}
        ${uploaded &&
        html`<button type="button" class="link" onClick=${clear}>
          Use the samples
        </button>`}
      </p>
    </div>
  `;
}
