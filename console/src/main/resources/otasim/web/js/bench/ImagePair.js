import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { CONSOLE, request } from "../api.js";
import { count } from "../format.js";
import { html } from "../html.js";
import { FileDrop } from "../widgets/FileDrop.js";
import { Problem } from "../widgets/Problem.js";

const MIB = 1 << 20;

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
 * @param {{maxFileBytes: number, onBusy: (busy: boolean) => void}} props
 */
export function ImagePair({ maxFileBytes, onBusy }) {
  /** @type {[import("../types.js").Images | null, Function]} */
  const [images, setImages] = useState(null);
  const [problem, setProblem] = useState(null);
  const [pending, setPending] = useState(0);
  const limit = `${maxFileBytes / MIB} MiB`;

  /** @type {(...parameters: Parameters<typeof request>) => void} */
  function ask(path, options) {
    setProblem(null);
    setPending((number) => number + 1);
    request(`${CONSOLE}/${path}`, options)
      .then(setImages, (error) => setProblem(error.message))
      .finally(() => setPending((number) => number - 1));
  }

  /** @type {(role: string) => (file: File) => void} */
  const uploadAs = (role) => (file) => {
    if (file.size > maxFileBytes) {
      setProblem(`${file.name}: larger than the console's limit of ${limit}. Use the command line`);
    } else {
      ask(`images/${role}`, { method: "POST", query: { name: file.name }, body: file });
    }
  };

  useEffect(() => ask("images"), []);
  useLayoutEffect(() => onBusy(pending > 0), [pending]);

  const uploaded = images && !(images.oldImage.synthetic && images.newImage.synthetic);
  return html`
    <div class="images">
      <${ImageDrop} role="old" title="Old image" image=${images?.oldImage} onFile=${uploadAs("old")} />
      <${ImageDrop} role="new" title="New image" image=${images?.newImage} onFile=${uploadAs("new")} />
      <${Problem} message=${problem} />
      <p class="remark">
        Drop raw, HEX, S-record or ELF files of up to ${limit}.${" "}
        ${uploaded &&
        html`<button type="button" class="link" onClick=${() => ask("images", { method: "DELETE" })}>
          Use the samples
        </button>`}
      </p>
    </div>
  `;
}
