// @ts-check
// A browser that cannot run the pages is told so. This is no module, and has no recent syntax.

if (!("HTMLDialogElement" in window && "hasOwn" in Object && "findLast" in [])) {
  document.documentElement.className = "too-old";
  fetch("/season.json")
    .then((response) => response.json())
    .then((/** @type {Model<"PublicSeason">} */ season) => {
      document.getElementById("contact-text").textContent = season.settings.contact || "";
      document.getElementById("contact").hidden = !season.settings.contact;
    })
    .catch(() => {});
}
