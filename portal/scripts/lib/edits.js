// A form can stay open while a colleague saves the same thing. Only what was edited in it is sent.

/** The fields that differ between two readings of a form. */
export function editedSince(opened, now) {
  const isEdited = ([name, value]) => JSON.stringify(value) !== JSON.stringify(opened[name]);
  return Object.fromEntries(Object.entries(now).filter(isEdited));
}

export const hasEdits = (opened, now) => Object.keys(editedSince(opened, now)).length > 0;

/** The browser asks before the page is left, whenever `isAtRisk()`. */
export function guardTyping(isAtRisk) {
  addEventListener("beforeunload", (event) => {
    if (isAtRisk()) event.preventDefault();
  });
}
