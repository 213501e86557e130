// The colours, the tree of pages, links to headings, and formulas. Every page is readable without it.
(() => {
  "use strict";
  const html = document.documentElement;
  const dark = matchMedia("(prefers-color-scheme: dark)");
  html.classList.add("scripted");

  // A browser may forbid storage, and the choice then lasts for one page.
  const stored = (use) => {
    try {
      return use(localStorage);
    } catch {
      return null;
    }
  };

  // This runs before the page is drawn, so that it never flashes in the other colours.
  const setColours = (chosen) => (html.dataset.colours = chosen || (dark.matches ? "dark" : "light"));
  setColours(stored((storage) => storage.getItem("colours")));
  dark.addEventListener("change", () => setColours(stored((storage) => storage.getItem("colours"))));

  function offerColours(button) {
    const show = () => button.setAttribute("aria-pressed", html.dataset.colours === "dark");
    button.addEventListener("click", () => {
      const chosen = setColours(html.dataset.colours === "dark" ? "light" : "dark");
      stored((storage) => storage.setItem("colours", chosen));
      show();
    });
    show();
  }

  function element(name, text) {
    const made = document.createElement(name);
    made.textContent = text || "";
    return made;
  }

  // A post is not in the tree, so the entry of the nearest section stands for it.
  function nearest(items, best) {
    for (const item of items) {
      const fits = item.url === html.dataset.url || (item.url && html.dataset.url.startsWith(item.url));
      if (fits && (!best || item.url.length > best.url.length)) best = item;
      best = nearest(item.children || [], best);
    }
    return best;
  }

  const holds = (item, wanted) => item === wanted || (item.children || []).some((child) => holds(child, wanted));

  // A branch is made when it is first opened, so a large site costs a page little.
  function branch(items, current) {
    const list = element("ul");
    for (const item of items) {
      const row = list.appendChild(element("li"));
      const label = row.appendChild(element(item.url === undefined ? "span" : "a", item.title));
      if (item.url !== undefined) label.href = html.dataset.root + item.url;
      if (item === current) label.setAttribute("aria-current", item.url === html.dataset.url ? "page" : "true");
      if (!item.children) continue;
      const button = row.appendChild(element("button"));
      button.type = "button";
      button.setAttribute("aria-label", item.title);
      let children;
      const open = (shown) => {
        if (shown && !children) children = row.appendChild(branch(item.children, current));
        if (children) children.hidden = !shown;
        button.setAttribute("aria-expanded", shown);
      };
      button.addEventListener("click", () => open(button.getAttribute("aria-expanded") !== "true"));
      open(holds(item, current));
    }
    return list;
  }

  function showTree(sidebar, items) {
    sidebar.querySelector("nav").append(branch(items, nearest(items)));
    const wide = matchMedia("(min-width: 60rem)");
    wide.addEventListener("change", () => (sidebar.open = wide.matches));
    sidebar.open = wide.matches;
    const current = sidebar.querySelector("[aria-current]");
    if (current) sidebar.scrollTop = current.getBoundingClientRect().top - innerHeight / 2;
  }

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll("button.colours").forEach(offerColours);
    const sidebar = document.querySelector(".sidebar");
    if (sidebar && window.siteNavigation) showTree(sidebar, window.siteNavigation);
    for (const heading of document.querySelectorAll("article :is(h1, h2, h3, h4, h5, h6)[id]")) {
      const link = element("a");
      link.className = "anchor";
      link.href = "#" + heading.id;
      link.setAttribute("aria-label", "Link to this section");
      heading.append(link);
    }
    for (const formula of window.katex ? document.querySelectorAll(".math") : []) {
      const displayMode = formula.classList.contains("display");
      window.katex.render(formula.textContent, formula, { displayMode, throwOnError: false });
    }
  });
})();
