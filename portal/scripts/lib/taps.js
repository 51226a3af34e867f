// @ts-check
// The second half of a double tap must not act on whatever the first has brought under the finger,
// nor again on a control that is marked `data-once`.

const MILLISECONDS = 600;
// How far the second tap can land from the first
const PIXELS = { mouse: 4, finger: 24 };
const CONTROLS = "button, a[href]";

export function guardDoubleTaps() {
  /** @type {{ control: Element, at: number, x: number, y: number } | null} */
  let last = null;
  let reach = PIXELS.finger;

  /** @param {MouseEvent} event */
  function judge(event) {
    // A click by the keyboard, a screen reader or a script has no count.
    if (!event.detail || !(event.target instanceof Element)) return;
    const { timeStamp: at, clientX: x, clientY: y } = event;
    const control = event.target.closest(CONTROLS);
    const isDouble =
      last && at - last.at < MILLISECONDS && Math.hypot(x - last.x, y - last.y) < reach;
    if (last && isDouble && (control !== last.control || control.matches("[data-once]"))) {
      event.preventDefault();
      event.stopImmediatePropagation();
      last.at = at;
    } else if (event.type === "click") {
      last = control && { control, at, x, y };
    }
  }
  // Safari says of every click that a mouse made it.
  addEventListener("pointerdown", ({ pointerType }) => {
    reach = pointerType === "mouse" ? PIXELS.mouse : PIXELS.finger;
  });
  addEventListener("mousedown", judge, { capture: true }); // which would move the focus
  addEventListener("click", judge, { capture: true });
}
