import { show } from "../lib/dom.js";
import { start } from "../lib/page.js";
import { desk } from "../program/desk.js";

start("staff", () => {
  // The page's frame shows, and its many modules run, while the server is answering.
  let view;
  return desk.start(
    async (answer) => (await view).open(answer),
    ["workspace"],
    () => {
      show("content", true);
      view = import("../workspace/view.js");
    },
  );
});
