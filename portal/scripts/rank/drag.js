// Reordering a list by dragging an item's grip, with a mouse, a pen or a finger.

const EDGE = 80;
const SCROLL_STEP = 10;

/** `drop(from, to)` is called when an item is let go in another place. */
export function enableDrag(list, drop) {
  list.addEventListener("pointerdown", (event) => {
    const grip = event.target.closest("[data-action=grip]");
    if (grip && event.isPrimary && event.button === 0) drag(list, grip, event, drop);
  });
}

// Items only slide while the drag lasts: moving one in the document would end a touch.
function drag(list, grip, press, drop) {
  const items = [...list.children];
  const from = items.indexOf(grip.closest("li"));
  const middles = items.map((item) => item.offsetTop + item.offsetHeight / 2);
  const room = items[from].offsetHeight + Number.parseFloat(getComputedStyle(list).rowGap);
  const inList = (y) => y - list.getBoundingClientRect().top;
  const grabbedAt = inList(press.clientY);
  const listening = new AbortController();
  let pointerY = press.clientY;
  let to = from;

  const place = () => {
    const shift = inList(pointerY) - grabbedAt;
    to = middles.filter((middle, at) => at !== from && middle < middles[from] + shift).length;
    items.forEach((item, at) => {
      const makesWay = (at >= to && at < from) - (at <= to && at > from);
      item.style.translate = `0 ${at === from ? shift : makesWay * room}px`;
    });
  };
  const scrollNearEdge = () => {
    if (listening.signal.aborted) return;
    const { top, bottom } = list.getBoundingClientRect();
    if (pointerY < EDGE && top < EDGE) scrollBy(0, -SCROLL_STEP);
    if (pointerY > innerHeight - EDGE && bottom > innerHeight - EDGE) scrollBy(0, SCROLL_STEP);
    place();
    requestAnimationFrame(scrollNearEdge);
  };
  const follow = (event) => {
    pointerY = event.clientY;
    place();
  };
  const end = (event) => {
    listening.abort();
    items[from].classList.remove("dragged");
    list.classList.remove("dragging");
    for (const item of items) item.style.translate = "";
    if (event.type === "pointerup" && to !== from) drop(from, to);
  };

  grip.setPointerCapture(press.pointerId);
  items[from].classList.add("dragged");
  list.classList.add("dragging");
  const { signal } = listening;
  grip.addEventListener("pointermove", follow, { signal });
  grip.addEventListener("pointerup", end, { signal });
  grip.addEventListener("pointercancel", end, { signal });
  requestAnimationFrame(scrollNearEdge);
}
