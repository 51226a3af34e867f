// @ts-check
// Puts a season's own words on the page, before it is drawn and before its modules run.
// This is no module. It is served after the page's marked copy, by `portal/marked.py`.

(() => {
  const { ownWords, markedPage } = window;
  const root = document.documentElement;
  const [base, baseDirection] = [root.lang, root.dir];
  const MARK = /\ue000(\d+)\ue001/g;

  /** The address names a language once, and the tab remembers it. */
  function chosenCode() {
    const asked = new URLSearchParams(location.search).get("lang");
    try {
      if (asked) sessionStorage.setItem("language", asked);
      return sessionStorage.getItem("language");
    } catch {
      return asked;
    }
  }

  const code = chosenCode();
  const chosen = ownWords.languages.find((own) => own.code === code);
  let words = ownWords.messages;

  /** @param {string} text */
  const filled = (text) =>
    text.replace(MARK, (_, place) => {
      const [key, usual, values] = markedPage.messages[place];
      return (words[key] ?? usual).replace(/\{(\w+)\}/g, (_blank, name) =>
        values[name].toLocaleString(root.lang),
      );
    });

  /** @param {Node} node */
  function fill(node) {
    if (node instanceof Text) node.data = filled(node.data);
    for (const child of [...node.childNodes]) fill(child);
    if (node instanceof HTMLTemplateElement) fill(node.content);
    if (!(node instanceof Element)) return;
    for (const attribute of node.attributes) attribute.value = filled(attribute.value);
  }

  /**
   * Each line of a message that is a whole paragraph is a paragraph.
   * @param {HTMLElement} body
   */
  function splitParagraphs(body) {
    for (const paragraph of body.querySelectorAll("p:not([id])")) {
      if (!/^\ue000\d+\ue001$/.test(paragraph.textContent) || paragraph.children.length) continue;
      const lines = filled(paragraph.textContent).split("\n");
      const copies = lines.map((textContent) =>
        Object.assign(paragraph.cloneNode(), { textContent }),
      );
      paragraph.replaceWith(...copies);
    }
  }

  /** @param {Model<"AddedLanguage"> | undefined} shown */
  function offerLanguages(shown) {
    const bar = /** @type {HTMLElement} */ (document.querySelector(".languages"));
    const page = location.pathname.split("/").pop();
    const sample = /** @type {HTMLAnchorElement} */ (bar.querySelector("a"));
    for (const { code: lang, name, fallback } of ownWords.languages) {
      const link = /** @type {HTMLAnchorElement} */ (sample.cloneNode());
      for (const name of ["data-language", "hidden"]) link.removeAttribute(name);
      Object.assign(link, {
        lang,
        hreflang: lang,
        textContent: name,
        href: `/${fallback}/${page}`,
      });
      bar.append(link);
    }
    for (const link of [...bar.querySelectorAll("a")]) {
      // A page's own script may set the link's query, so the language joins it last of all.
      const name = () => {
        const query = new URLSearchParams(location.search);
        query.set("lang", link.lang);
        link.search = query.toString();
      };
      name();
      for (const event of ["click", "contextmenu", "auxclick"]) link.addEventListener(event, name);
      if (link.lang === (shown?.code ?? base)) link.remove();
    }
    bar.hidden = false;
    document.querySelector(".masthead > .wrap > .language")?.remove();
  }

  function reword() {
    const added = window.addedWords && chosen;
    if (added) words = { ...words, ...window.addedWords };
    [root.lang, root.dir] = added ? [added.code, added.direction] : [base, baseDirection];
    const page = `<!doctype html><title>${markedPage.title}</title><body>${markedPage.body}`;
    const { title, body } = new DOMParser().parseFromString(page, "text/html");
    body.querySelector("noscript")?.remove();
    splitParagraphs(body);
    fill(body);
    document.body.replaceChildren(...body.childNodes);
    for (const old of document.querySelectorAll("head > title")) old.remove();
    document.title = filled(title);
    const usual = JSON.parse(document.body.dataset.wording ?? "");
    document.body.dataset.wording = JSON.stringify({ ...usual, ...words });
    if (ownWords.languages.length) offerLanguages(added);
  }

  root.style.visibility = "hidden";
  // The first title is the one that the tab shows.
  document.title = filled(markedPage.title);
  if (chosen) document.write(`<script src="/words/${chosen.code}.js"></script>`);
  // The page has been read by then, and its modules are about to run.
  const whenRead = () => {
    try {
      reword();
    } finally {
      root.style.visibility = "";
    }
  };
  document.addEventListener("readystatechange", whenRead, { once: true });
})();
