// Searches the site in the browser, with Lunr. The index is fetched when the field is first used.
(() => {
  "use strict";
  const form = document.querySelector("form.search");
  if (!form) return;
  const root = document.documentElement.dataset.root;
  const field = form.querySelector("input");
  const results = form.querySelector(".results");
  const status = results.querySelector("p");
  const list = results.querySelector("ul");
  const MOST_SHOWN = 20;
  const wordsOf = (text) => text.toLowerCase().match(/[\p{L}\p{M}\p{N}_]+/gu) || [];
  let loaded;

  async function json(name) {
    const reply = await fetch(root + "search/" + name + ".json");
    if (!reply.ok) throw new Error(reply.statusText);
    return reply.json();
  }

  async function load() {
    const library = new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { onload: resolve, onerror: reject });
      script.src = root + "theme/lunr.min.js";
      document.head.append(script);
    });
    const { parts } = await json("index");
    const all = await Promise.all(Array.from({ length: parts }, (_, number) => json("part-" + number)));
    await library;
    // Lunr's own way to split and trim words is for English alone.
    const builder = new lunr.Builder();
    builder.tokenizer = (text) => wordsOf(text).map((word) => new lunr.Token(word));
    builder.field("title", { boost: 10 });
    builder.field("headings", { boost: 3 });
    builder.field("text");
    const pages = all.flat();
    for (const [id, page] of pages.entries()) {
      builder.add({ ...page, id });
      // A large site takes a while, and typing must go on meanwhile.
      if (id % 200 === 199) await new Promise((resolve) => setTimeout(resolve));
    }
    return { pages, index: builder.build() };
  }

  function find({ pages, index }, words) {
    const found = index.query((query) => {
      for (const word of words) {
        query.term(word, { wildcard: lunr.Query.wildcard.TRAILING, presence: lunr.Query.presence.REQUIRED });
        query.term(word, { boost: 5 });
      }
    });
    // Some languages put no spaces between words, so a part of a word will do if nothing else does.
    const has = (page) => words.every((word) => (page.title + " " + page.text).toLowerCase().includes(word));
    return found.length ? found.map((hit) => pages[hit.ref]) : pages.filter(has);
  }

  function row(page, word) {
    const link = document.createElement("a");
    link.href = root + page.url;
    link.appendChild(document.createElement("strong")).textContent = page.title;
    const excerpt = link.appendChild(document.createElement("span"));
    const at = page.text.toLowerCase().indexOf(word);
    if (at < 0) {
      excerpt.textContent = page.text.slice(0, 140);
    } else {
      const start = at < 50 ? 0 : Math.min(at, page.text.indexOf(" ", at - 50) + 1 || at);
      const mark = document.createElement("mark");
      mark.textContent = page.text.slice(at, at + word.length);
      excerpt.append((start ? "… " : "") + page.text.slice(start, at), mark, page.text.slice(at + word.length, start + 140));
    }
    const item = document.createElement("li");
    item.append(link);
    return item;
  }

  async function search() {
    results.hidden = !field.value.trim();
    try {
      if (!loaded) status.textContent = "Loading …";
      const site = await (loaded ||= load());
      const words = wordsOf(field.value);
      const pages = words.length ? find(site, words) : [];
      status.textContent = pages.length === 1 ? "1 page" : (pages.length || "No") + " pages";
      list.replaceChildren(...pages.slice(0, MOST_SHOWN).map((page) => row(page, words[0])));
    } catch {
      loaded = null;
      status.textContent = "The search index cannot be loaded.";
    }
  }

  field.addEventListener("focus", search);
  field.addEventListener("input", search);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    search().then(() => list.querySelector("a")?.click());
  });
  form.addEventListener("keydown", (event) => {
    const stops = [field, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[stops.indexOf(document.activeElement) + step]?.focus();
    if (event.key === "Escape") {
      field.value = "";
      field.focus();
      results.hidden = true;
    }
    if (step || event.key === "Escape") event.preventDefault();
  });
  for (const kind of ["pointerdown", "focusin"]) {
    document.addEventListener(kind, (event) => (results.hidden ||= !form.contains(event.target)));
  }
  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && !event.target.closest("input, textarea, select, [contenteditable]")) {
      event.preventDefault();
      field.focus();
    }
  });
})();
