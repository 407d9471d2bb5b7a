import { useLayoutEffect } from "preact/hooks";

/** @typedef {{keys: string[], shown: string, meaning: string, act: (key: string) => void}} Shortcut */

/** After a click, Space should pause the scene rather than press "Cut power" once more. */
let focusCameByPointer = false;
addEventListener("pointerdown", () => (focusCameByPointer = true));
addEventListener("keydown", ({ key }) => (focusCameByPointer &&= key !== "Tab"));

/**
 * Whether the focused control has its own use for the key.
 * @param {KeyboardEvent} event
 */
function belongsToControl({ key, target }) {
  if (!(target instanceof Element)) {
    return false;
  }
  if (target.closest("dialog")) {
    return true;
  }
  return key === " " && !focusCameByPointer && target.matches("button, select");
}

/** @param {Shortcut[]} shortcuts */
export function useShortcuts(shortcuts) {
  useLayoutEffect(() => {
    /** @param {KeyboardEvent} event */
    function press(event) {
      const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
      const shortcut = shortcuts.find(({ keys }) => keys.includes(key));
      if (shortcut && !event.ctrlKey && !event.metaKey && !event.altKey && !belongsToControl(event)) {
        event.preventDefault();
        if (key === " " && event.target instanceof HTMLButtonElement) {
          // Some browsers press a button when Space is released, whatever became of the press.
          event.target.blur();
        }
        shortcut.act(key);
      }
    }
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  });
}
