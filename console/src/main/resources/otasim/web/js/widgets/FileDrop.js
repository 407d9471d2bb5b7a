import { useState } from "preact/hooks";
import { html } from "../html.js";
import { Icon } from "./Icon.js";

/**
 * A place to drop a file on, which also opens the file chooser by click or keyboard.
 * @param {{name: string, onFile: (file: File) => void, children: import("preact").ComponentChildren}} props
 */
export function FileDrop({ name, onFile, children }) {
  const [hovering, setHovering] = useState(false);

  /** @param {DragEvent} event */
  function hover(event) {
    event.preventDefault();
    setHovering(event.type === "dragover");
  }

  /** @param {DragEvent} event */
  function drop(event) {
    hover(event);
    const file = event.dataTransfer?.files[0];
    if (file) {
      onFile(file);
    }
  }

  /** @param {{currentTarget: HTMLInputElement}} event */
  function choose({ currentTarget: input }) {
    const file = input.files?.[0];
    if (file) {
      onFile(file);
    }
    // Otherwise choosing the same file again, once it is mended, would do nothing.
    input.value = "";
  }

  return html`
    <label class="drop" data-hovering=${hovering} onDragOver=${hover} onDragLeave=${hover} onDrop=${drop}>
      <input type="file" class="unseen" name=${name} onChange=${choose} />
      <${Icon} name="upload" />
      <span class="drop-words">${children}</span>
    </label>
  `;
}
